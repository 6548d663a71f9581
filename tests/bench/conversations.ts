// Conversations of a coding agent, whose tool results are real files of this checkout's packages and of the system's logs.
import { existsSync, statSync } from 'node:fs';
import { join, relative } from 'node:path';
import { packageFile } from '@sallyport/platform/runtime';
import { filesIn, installedFiles, packageOf, textOf } from './files';

export const TURNS = 50;
/** At about four characters a token, fifty files of this length make 150,000 tokens. */
const FILE_LENGTH = 12_000;
const SHORTEST = FILE_LENGTH / 2;
const SOURCE = /(?<!\.min)\.([cm]?[jt]s|py|c|cc|h|proto|sql|sh|css)$/;
const LOCK = /(\.lock|-lock\.(json|yaml)|shrinkwrap\.json)$/;
const LOG = /\.log$/;

export interface Excerpt {
  readonly path: string;
  readonly text: string;
}

/** A seeded choice among `count`. */
function chooser(seed: number): (count: number) => number {
  let state = (seed + 1) * 7919;
  return (count) => Math.floor(((state = (state * 48_271) % 2_147_483_647) / 2_147_483_647) * count);
}

export class Corpus {
  private readonly root = packageFile('.');
  /** By package, so that one with thousands of files counts no more than another. */
  private readonly sources: string[][];
  private readonly locks: string[];
  private readonly logs: string[];

  constructor() {
    const installed = installedFiles();
    const ofKind = (paths: readonly string[], kind: RegExp): string[] =>
      paths.filter((path) => kind.test(path) && existsSync(path) && statSync(path).size >= SHORTEST);
    const packages = new Map<string | undefined, string[]>();
    for (const path of ofKind(installed, SOURCE)) {
      const name = packageOf(path);
      packages.set(name, [...(packages.get(name) ?? []), path]);
    }
    this.sources = [...packages.values()];
    this.locks = ofKind([...installed, join(this.root, 'package-lock.json')], LOCK);
    this.logs = ofKind([...installed, ...filesIn('/var/log').sort()], LOG).filter(textOf);
  }

  /** One file for each turn: a tenth are lock files, a tenth logs where there are any, and the rest source. */
  conversation(seed: number): Excerpt[] {
    const choose = chooser(seed);
    const files: Excerpt[] = [];
    for (let length = 0; files.length < TURNS;) {
      const special = [this.locks, this.logs][files.length % 10] ?? [];
      const paths = special.length > 0 ? special : (this.sources[choose(this.sources.length)] ?? []);
      const path = paths[choose(paths.length)] ?? '';
      // A long file makes up for the short ones before it.
      const wanted = Math.min(2 * FILE_LENGTH, (files.length + 1) * FILE_LENGTH - length);
      const text = excerptOf(textOf(path), wanted, choose);
      if (text.length < SHORTEST / 2 && special.length === 0) continue;
      files.push({ path: relative(this.root, path), text });
      length += text.length;
    }
    return files;
  }
}

/** Whole lines, as an agent reads a long file. */
function excerptOf(text: string, length: number, choose: (count: number) => number): string {
  if (text.length <= length) return text;
  const start = text.lastIndexOf('\n', choose(text.length - length)) + 1;
  return text.slice(start, text.lastIndexOf('\n', start + length) + 1);
}

/** A request to `/v1/messages` after these files have been read. */
export function requestAfter(files: readonly Excerpt[], task: string): object {
  const turns = files.flatMap(({ path, text }, index) => [
    { role: 'assistant', content: [{ type: 'tool_use', id: `toolu_${index}`, name: 'read_file', input: { path } }] },
    { role: 'user', content: [{ type: 'tool_result', tool_use_id: `toolu_${index}`, content: text }] },
  ]);
  return {
    model: 'mock/m',
    max_tokens: 4096,
    system: 'You work in a repository. Read the files that you need before you change any.',
    tools: [{ name: 'read_file', description: 'Gives the lines of a file.', input_schema: { type: 'object' } }],
    messages: [{ role: 'user', content: task }, ...turns],
  };
}

/** The tool results of such a request. */
export function resultsIn({ messages }: Record<string, unknown>): unknown[] {
  return (messages as { content: string | { type: string; content?: unknown }[] }[])
    .flatMap(({ content }) => (typeof content === 'string' ? [] : content))
    .flatMap(({ type, content }) => (type === 'tool_result' ? [content] : []));
}
