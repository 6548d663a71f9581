import type { Span } from '@sallyport/detection/text';
import { Tokenizer as Native } from 'tokenizers';

/** Its span is in UTF-16 units of the text, or of its word if words were given. */
export interface Token extends Span {
  readonly id: number;
  /** The index of the word that it is part of. */
  readonly word: number;
}

/** A `tokenizer.json`, run by the same Rust code as in Python. It neither pads nor truncates. */
export class Tokenizer {
  private constructor(
    private readonly native: Native,
    /** The special tokens around a text. */
    private readonly specialIds: readonly number[],
  ) {}

  static async open(file: string): Promise<Tokenizer> {
    const native = Native.fromFile(file);
    native.disablePadding();
    native.disableTruncation();
    return new Tokenizer(native, (await native.encode('')).getIds());
  }

  /** Special tokens such as `[SEP]` that are written in the text are dropped, so that a text cannot fake its own end. */
  async tokensOf(text: string): Promise<Token[]> {
    const encoding = await this.native.encode(text.toWellFormed(), null, { addSpecialTokens: false });
    const [offsets, words] = [encoding.getOffsets(), encoding.getWordIds()];
    const units = [0];
    for (const character of text) units.push((units.at(-1) ?? 0) + character.length);
    return encoding.getIds().flatMap((id, index) => {
      const [start = 0, end = 0] = (offsets[index] ?? []).map((point) => units[point]);
      return this.specialIds.includes(id) ? [] : { id, start, end, word: words[index] ?? index };
    });
  }

  /** The ids of each word, encoded by itself. */
  async idsOfWords(words: readonly string[]): Promise<number[][]> {
    const encodings = await this.native.encodeBatch(
      words.map((word) => word.toWellFormed()),
      { addSpecialTokens: false },
    );
    return encodings.map((encoding) => encoding.getIds());
  }

  /** One text, or a pair, as a model takes it: `[CLS] a [SEP] b [SEP]`. */
  framed(...texts: (readonly number[])[]): number[] {
    return [...this.specialIds.slice(0, 1), ...texts.flatMap((ids) => [...ids, ...this.specialIds.slice(1)])];
  }
}

/** Pieces of at most `room` items, which share an eighth with the next. Nothing is left out. */
export function overlapping<Item>(items: readonly Item[], room: number): Item[][] {
  const step = Math.max(1, room - Math.floor(room / 8));
  const count = items.length === 0 ? 0 : 1 + Math.ceil(Math.max(0, items.length - room) / step);
  return Array.from({ length: count }, (_, index) => items.slice(index * step, index * step + room));
}
