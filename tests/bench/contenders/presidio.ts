import { readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { packageFile } from '@sallyport/platform/runtime';
import type { Span } from '../../eval/row';
import type { BenchOptions, Figure } from '../scenario';
import type { Own } from '../scope';
import { absence } from '../targets';
import { installed, orUnavailable, Unavailable } from './install';
import { Program } from './program';

export interface Scan {
  readonly ms: number;
  readonly entities: readonly Span[];
}

export interface Scanner {
  readonly name: 'sallyport' | 'presidio';
  /** Takes the texts one at a time. */
  scan(texts: readonly string[]): Promise<Scan[]>;
}

type Kind = 'patterns' | 'whole';

/** Presidio's names for the types that Sallyport calls otherwise. */
const TYPES: Record<string, string> = { ORGANIZATION: 'ORG', US_SSN: 'SSN', IBAN_CODE: 'IBAN' };

/** Where in its environment micromamba puts a package depends on micromamba's version. */
async function modelPath(signal: AbortSignal): Promise<string> {
  const folder = await installed('spacy-model', signal);
  const found = readdirSync(folder, { recursive: true, encoding: 'utf8' }).find((path) => path.endsWith('.dist-info'));
  return join(folder, dirname(found ?? ''));
}

async function start(kind: Kind, own: Own, signal: AbortSignal): Promise<Scanner> {
  const python = join(await installed('presidio', signal), 'bin/python');
  const env = { PYTHONPATH: kind === 'whole' ? await modelPath(signal) : '' };
  const program = own(new Program(python, [packageFile('tests/bench/contenders/presidio_server.py'), kind], env));
  const lines: AsyncIterator<string, undefined> = createInterface(program.child.stdout)[Symbol.asyncIterator]();
  return {
    name: 'presidio',
    async scan(texts) {
      signal.throwIfAborted();
      program.child.stdin.write(`${JSON.stringify(texts)}\n`);
      const { value } = await lines.next();
      if (value === undefined) throw await program.failure('ended');
      return (JSON.parse(value) as Scan[]).map(({ ms, entities }) => ({
        ms,
        entities: entities.map((entity) => ({ ...entity, type: TYPES[entity.type] ?? entity.type })),
      }));
    },
  };
}

/** Presidio as a library, timed inside its own process, if the run includes it. */
export async function startPresidio(
  kind: Kind,
  { contenders, signal }: BenchOptions,
  own: Own,
): Promise<{ peers: Scanner[]; absences: Figure[] }> {
  const started = contenders.includes('presidio') ? await orUnavailable(start(kind, own, signal)) : undefined;
  if (started instanceof Unavailable) return { peers: [], absences: [absence('presidio', started.message)] };
  return { peers: started ? [started] : [], absences: [] };
}
