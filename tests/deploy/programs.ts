import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import type { Ending } from '../support/command';
import { canHave, condaFolder } from '../support/conda-folder';

const CONDA_PACKAGES = {
  helm: 'kubernetes-helm=4.2',
  kubectl: 'kubernetes-client=1.34',
  'kube-apiserver': 'kubernetes-server=1.34',
  etcd: 'etcd=3.4',
};

export type Program = keyof typeof CONDA_PACKAGES;

export const PROGRAMS = Object.keys(CONDA_PACKAGES) as Program[];

/** It is installed on first use. The version is fixed, since another Helm may render other bytes. */
export function pathOf(program: Program): string {
  const spec = CONDA_PACKAGES[program];
  if (!canHave([spec])) throw new Error(`this needs micromamba, to install ${spec} from conda-forge`);
  return join(condaFolder(spec), 'bin', program);
}

export interface Options {
  readonly input?: string;
  readonly env?: Record<string, string>;
}

/** Runs a program to its end. It is given no kubeconfig but the caller's, so it can reach no cluster of the user's. */
export async function attempt(program: Program, args: string[], { input, env }: Options = {}): Promise<Ending> {
  const child = spawn(pathOf(program), args, { env: { HOME: '/nonexistent', KUBECONFIG: '/dev/null', ...env } });
  child.stdin.on('error', () => undefined).end(input);
  const [stdout, stderr] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')]);
  return { status: child.exitCode, stdout, stderr };
}

/** As `attempt`, for a program that must succeed. Gives its output. */
export async function run(program: Program, args: string[], options?: Options): Promise<string> {
  const { status, stdout, stderr } = await attempt(program, args, options);
  if (status !== 0) throw new Error(`${program} ${args.join(' ')} failed: ${stderr || stdout}`);
  return stdout;
}
