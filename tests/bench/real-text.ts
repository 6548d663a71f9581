// Pieces of real text, of about 2 KB each, cut from the files of the installed packages.
import { installedFiles, packageOf, textOf } from './files';
import { PROMPT_LENGTH, SENSITIVE } from './prompts';
import { choices } from './random';

export const TEXT_KINDS = ['prose', 'source', 'json'] as const;
export type TextKind = (typeof TEXT_KINDS)[number];

/** A piece may be this much shorter or longer than `PROMPT_LENGTH`. */
const LEEWAY = PROMPT_LENGTH / 8;
/** A limit for each kind of text, so that a package with thousands of files does not crowd out the others. */
const PIECES_PER_PACKAGE = { prose: 400, source: 25, json: 400 };
const NAMES = { prose: /\.md$/i, source: /(?<!\.min)\.([cm]?[jt]s|py|cc?|h)$/, json: /\.json$/ };
/** The mock provider counts these, so they must come only from the prompts that are meant to have them. */
const COUNTED = [...SENSITIVE, '[REDACTED-'];

const pieces = new Map<TextKind, readonly string[]>();

/** All the pieces of a kind, in a fixed random order. They do not overlap, and no two are the same. */
export function piecesOf(kind: TextKind): readonly string[] {
  const known = pieces.get(kind) ?? shuffled(cutFiles(kind));
  if (known.length === 0) throw new Error(`the installed packages have no ${kind} to send`);
  pieces.set(kind, known);
  return known;
}

/** After the last piece, it starts again with the first. */
export function pieceOf(kind: TextKind, index: number): string {
  const all = piecesOf(kind);
  return all[index % all.length] ?? '';
}

/** Passages of ordinary sentences from the packages' documents, with no markup, of exactly this many words each. */
export function passagesOf(words: number): string[] {
  const paragraphs = piecesOf('prose')
    .flatMap((piece) => piece.split(/\n\s*\n/))
    .map((paragraph) => paragraph.replace(/\s+/g, ' ').trim())
    .filter((paragraph) => /^[A-Z][a-z][\w ,.;:'"()?!-]{60,}[.?!]$/.test(paragraph));
  const passages: string[] = [];
  let gathered: string[] = [];
  for (const paragraph of new Set(paragraphs)) {
    gathered = gathered.concat(paragraph.split(' '));
    if (gathered.length >= words) passages.push(gathered.splice(0).slice(0, words).join(' '));
  }
  return passages;
}

function cutFiles(kind: TextKind): string[] {
  const found = new Set<string>();
  const counts = new Map<string | undefined, number>();
  for (const path of shuffled(installedFiles().filter((each) => NAMES[kind].test(each)))) {
    const taken = counts.get(packageOf(path)) ?? 0;
    if (taken >= PIECES_PER_PACKAGE[kind]) continue;
    const usable = (kind === 'json' ? cutJson(parsed(textOf(path))) : cutLines(textOf(path)))
      .filter((piece) => Math.abs(piece.length - PROMPT_LENGTH) <= LEEWAY)
      .filter((piece) => !COUNTED.some((value) => piece.includes(value)))
      .slice(0, PIECES_PER_PACKAGE[kind] - taken);
    for (const piece of usable) found.add(piece);
    counts.set(packageOf(path), taken + usable.length);
  }
  return [...found];
}

/** Groups neighbouring parts, and starts a new group once one is about as long as a piece should be. */
function grouped(parts: readonly string[]): string[][] {
  const groups: string[][] = [];
  let length = Infinity;
  for (const part of parts) {
    if (length + part.length / 2 > PROMPT_LENGTH) {
      groups.push([]);
      length = 0;
    }
    groups.at(-1)?.push(part);
    length += part.length + 1;
  }
  return groups;
}

function cutLines(text: string): string[] {
  return grouped(text.split('\n')).map((lines) => lines.join('\n'));
}

/** Each piece is valid JSON: some neighbouring members of one object or array. */
function cutJson(value: unknown): string[] {
  if (typeof value !== 'object' || value === null) return [];
  const isList = Array.isArray(value);
  const members = Object.entries(value).map(([key, member]: [string, unknown]) => ({
    member,
    json: `${isList ? '' : `${JSON.stringify(key)}:`}${JSON.stringify(member)}`,
  }));
  const small = members.flatMap(({ json }) => (json.length > PROMPT_LENGTH ? [] : json));
  return [
    ...grouped(small).map((group) => (isList ? `[${group.join()}]` : `{${group.join()}}`)),
    ...members.flatMap(({ member, json }) => (json.length > PROMPT_LENGTH ? cutJson(member) : [])),
  ];
}

/** Some `.json` files have comments. They are left out. */
function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function shuffled<Item>(items: readonly Item[]): Item[] {
  const choose = choices(0);
  return items
    .map((item) => ({ item, place: choose(2 ** 30) }))
    .sort((a, b) => a.place - b.place)
    .map(({ item }) => item);
}
