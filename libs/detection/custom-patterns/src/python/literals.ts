import { Automaton } from '../keywords/automaton';
import type { CharSet } from './char-sets';
import type { Node } from './syntax';

/** Shorter ones are in nearly every text. */
const SHORTEST = 3;
/** More adds little, and makes the automaton larger. */
const LONGEST = 16;
/** The letters beyond ASCII that a search in any case takes for ASCII ones. */
const AS_ASCII: Readonly<Record<number, number>> = { 0x130: 0x69, 0x131: 0x69, 0x17f: 0x73, 0x212a: 0x6b };
const GAP = '\uffff';

function folded(unit: number): number {
  if (unit < 0x80) return unit >= 0x41 && unit <= 0x5a ? unit + 0x20 : unit;
  return unit < 0x130 || unit > 0x212a ? unit : (AS_ASCII[unit] ?? unit);
}

/** The ASCII character that all of a set's members are forms of. */
function characterOf(set: CharSet): string {
  const unit = folded(set[0]?.[0] ?? Infinity);
  const isOne = set.every(([from, to]) => to - from <= 1 && folded(from) === unit && folded(to) === unit);
  return isOne && unit < 0x80 ? String.fromCharCode(unit) : GAP;
}

/** What every match holds, in order, with a gap for each part that varies. */
function outlineOf(node: Node): string {
  if (node.kind === 'set') return characterOf(node.set);
  if ('items' in node)
    return node.kind === 'choice' && node.items.length > 1 ? GAP : node.items.map(outlineOf).join('');
  if (node.kind === 'group' || node.kind === 'atomic') return outlineOf(node.body);
  return node.kind === 'repeat' && node.min > 0 ? GAP + outlineOf(node.body) + GAP : GAP;
}

/** Strings, in lower case, that are all in every text that a pattern matches. */
export function literalsOf(root: Node): string[] {
  const runs = outlineOf(root).split(GAP);
  return [...new Set(runs.filter(({ length }) => length >= SHORTEST).map((run) => run.slice(0, LONGEST)))];
}

/** Picks the items whose literals are all in a text, in one pass however many there are. Each must have one. */
export class LiteralIndex<Item> {
  private readonly automaton: Automaton;
  /** An item is listed only under the one of its literals that the fewest others have. */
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
