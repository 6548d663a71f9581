import { Automaton } from '../keywords/automaton';
import type { CharSet } from './char-sets';
import type { Node } from './syntax';

/** Shorter literals occur in nearly every text, so they would filter out nothing. */
const SHORTEST = 3;
/** Longer literals filter little better, and make the automaton larger. */
const LONGEST = 16;
/** The non-ASCII letters that a case-insensitive search treats as ASCII ones. */
const AS_ASCII: Readonly<Record<number, number>> = { 0x130: 0x69, 0x131: 0x69, 0x17f: 0x73, 0x212a: 0x6b };
const GAP = '\uffff';

function folded(unit: number): number {
  if (unit < 0x80) return unit >= 0x41 && unit <= 0x5a ? unit + 0x20 : unit;
  return unit < 0x130 || unit > 0x212a ? unit : (AS_ASCII[unit] ?? unit);
}

/** The ASCII character of which all of a set's members are case forms, or `GAP` if there is none. */
function characterOf(set: CharSet): string {
  const unit = folded(set[0]?.[0] ?? Infinity);
  const isOne = set.every(([from, to]) => to - from <= 1 && folded(from) === unit && folded(to) === unit);
  return isOne && unit < 0x80 ? String.fromCharCode(unit) : GAP;
}

/** The characters that every match contains, in order, with `GAP` for each part that varies. */
function outlineOf(node: Node): string {
  if (node.kind === 'set') return characterOf(node.set);
  if ('items' in node)
    return node.kind === 'choice' && node.items.length > 1 ? GAP : node.items.map(outlineOf).join('');
  if (node.kind === 'group' || node.kind === 'atomic') return outlineOf(node.body);
  return node.kind === 'repeat' && node.min > 0 ? GAP + outlineOf(node.body) + GAP : GAP;
}

/** The lower-case strings that every match of a pattern must contain. */
export function literalsOf(root: Node): string[] {
  const runs = outlineOf(root).split(GAP);
  return [...new Set(runs.filter(({ length }) => length >= SHORTEST).map((run) => run.slice(0, LONGEST)))];
}

/** Finds, in one pass, the items whose literals all occur in a text. Every item must have at least one literal. */
export class LiteralIndex<Item> {
  private readonly automaton: Automaton;
  /** Each item is listed only under its rarest literal. */
  private readonly byWord: { item: Item; words: number[] }[][];

  constructor(entries: readonly (readonly [item: Item, literals: readonly string[]])[]) {
    const uses = new Map<string, number>();
    for (const [, literals] of entries) for (const each of literals) uses.set(each, (uses.get(each) ?? 0) + 1);
    const sorted = [...uses.keys()].sort();
    const numbers = new Map(sorted.map((word, number) => [word, number]));
    this.automaton = new Automaton(sorted);
    this.byWord = sorted.map(() => []);
    for (const [item, literals] of entries) {
      const words = literals
        .toSorted((a, b) => (uses.get(a) ?? 0) - (uses.get(b) ?? 0))
        .map((word) => numbers.get(word) ?? 0);
      this.byWord[words[0] ?? 0]?.push({ item, words });
    }
  }

  itemsIn(text: string): Item[] {
    const { automaton } = this;
    if (this.byWord.length === 0) return [];
    const ends = new Set<number>();
    for (let at = 0, node = 0; at < text.length; at += 1) {
      node = automaton.step(node, folded(text.charCodeAt(at)));
      if (automaton.endsAWord(node)) ends.add(node);
    }
    const found = new Set([...ends].flatMap((node) => [...automaton.wordsAt(node)]));
    return [...found]
      .flatMap((word) => this.byWord[word] ?? [])
      .filter(({ words }) => words.every((word) => found.has(word)))
      .map(({ item }) => item);
  }
}
