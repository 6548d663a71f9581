import { normalize, type Span } from '@sallyport/detection/text';
import { Automaton } from './automaton';

const SPACE = 0x20;

/** A character that can be part of a word. Scripts written without spaces are excluded, having no word boundaries. */
const WORD_PART =
  /^(?![\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}])[\p{L}\p{N}\p{M}]/u;

/** Caches each UTF-16 unit's lower-case form, with any white space as a space. 0 means not yet computed. */
const folds = new Uint16Array(0x10000);

function fold(unit: number): number {
  const known = folds[unit];
  if (known) return known;
  const character = String.fromCharCode(unit);
  const upper = character.toUpperCase();
  return (folds[unit] = /\s/.test(character)
    ? SPACE
    : (upper.length === 1 ? upper : character).toLowerCase().charCodeAt(0));
}

function folded(keyword: string): string {
  const units = Array.from({ length: keyword.length }, (_, at) => fold(keyword.charCodeAt(at)));
  return String.fromCharCode(...units)
    .replace(/ +/g, ' ')
    .trim();
}

/** Whether a keyword is empty once it has been normalised and trimmed. */
export function isBlankKeyword(keyword: string): boolean {
  return normalize(keyword).text.trim() === '';
}

export interface Keyword {
  readonly keyword: string;
  readonly wholeWord: boolean;
}

/** Finds any number of keywords in one pass, in any letter case and across any run of white space. */
export class Keywords<Entry extends Keyword> {
  private readonly words: string[];
  private readonly entries = new Map<string, Entry[]>();
  private readonly automaton: Automaton;
  /** A ring buffer with the text offsets of the units that were read last. */
  private readonly offsets: Int32Array;

  constructor(entries: readonly Entry[]) {
    for (const entry of entries) {
      const normalised = normalize(entry.keyword).text;
      // Look-alike letters are folded depending on their neighbours, so a text may still hold the keyword's original
      // form.
      for (const word of new Set(
        (normalised === entry.keyword ? [normalised] : [normalised, entry.keyword]).map(folded),
      )) {
        if (word && !this.entries.get(word)?.push(entry)) this.entries.set(word, [entry]);
      }
    }
    this.words = [...this.entries.keys()].sort();
    this.automaton = new Automaton(this.words);
    const longest = this.words.reduce((most, { length }) => Math.max(most, length), 1);
    this.offsets = new Int32Array(2 ** Math.ceil(Math.log2(longest)));
  }

  /** Finds the first occurrence of each keyword. */
  find(text: string): Map<Entry, Span> {
    const { automaton, offsets } = this;
    const found = new Map<Entry, Span>();
    const mask = offsets.length - 1;
    let [node, read, previous] = [0, 0, SPACE];
    for (let at = 0; at < text.length; at += 1) {
      const unit = fold(text.charCodeAt(at));
      if (unit === SPACE && previous === SPACE) continue;
      previous = unit;
      offsets[read++ & mask] = at;
      node = automaton.step(node, unit);
      if (!automaton.endsAWord(node)) continue;
      for (const index of automaton.wordsAt(node)) {
        const word = this.words[index] ?? '';
        const span = { start: offsets[(read - word.length) & mask] ?? 0, end: at + 1 };
        for (const entry of this.entries.get(word) ?? []) {
          if (found.has(entry) || (entry.wholeWord && (isInsideWord(text, span.start) || isInsideWord(text, span.end))))
            continue;
          found.set(entry, span);
        }
      }
    }
    return found;
  }
}

/** Whether an offset lies inside a word. */
function isInsideWord(text: string, offset: number): boolean {
  return WORD_PART.test(text.charAt(offset - 1)) && WORD_PART.test(text.charAt(offset));
}
