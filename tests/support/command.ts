import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { COMMAND } from './product';

export interface Ending {
  readonly status: number | null;
  readonly stdout: string;
  readonly stderr: string;
}

export interface RunOptions {
  readonly input?: string | Uint8Array;
  readonly env?: Record<string, string | undefined>;
  readonly cwd?: string;
}

/** So that a command which should have ended does not outlive its test. */
const END_AFTER_MS = 90_000;

/** Runs a Node script to its end. Of this process's environment it gets only PATH. */
export async function runScript(script: string, args: string[], { input, env, cwd }: RunOptions = {}): Promise<Ending> {
  const child = spawn(process.execPath, [script, ...args], {
    cwd,
    env: { PATH: process.env.PATH, ...env },
    timeout: END_AFTER_MS,
  });
  // It may end without reading all of its input.
  child.stdin.on('error', () => undefined).end(input);
  const [stdout, stderr] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')]);
  return { status: child.exitCode, stdout, stderr };
}

export function runCommand(args: string[], options?: RunOptions): Promise<Ending> {
  return runScript(COMMAND, args, options);
}
