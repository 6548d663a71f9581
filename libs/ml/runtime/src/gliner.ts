import type { Mark } from '@sallyport/contracts/proto';
import type { Span } from '@sallyport/detection/text';
import { Tensor } from 'onnxruntime-node';
import { sigmoid } from './activations';
import { integers, type LoadedNetwork } from './network';
import { overlapping } from './tokenizer';

/** A word, as GLiNER's Python library splits them. */
const WORD = /[\p{L}\p{N}_]+(?:-[\p{L}\p{N}_]+)*|\S/gu;
/** A longer word is usually encoded data, so only its first tokens are read. */
const MAX_WORD_TOKENS = 32;

interface Word extends Span {
  readonly ids: number[];
}

/** Zero-shot NER by a GLiNER model in span mode. */
export class Gliner {
  constructor(
    private readonly network: LoadedNetwork,
    /** In words. */
    private readonly maxWidth: number,
  ) {}

  /** The spans that score over `floor` and overlap no better one. The labels must leave room for text. */
  async find(text: string, labels: readonly string[], floor: number): Promise<Mark[]> {
    const { tokenizer, maxTokens } = this.network;
    const prompt = (await tokenizer.idsOfWords([...labels.flatMap((label) => ['<<ENT>>', label]), '<<SEP>>'])).flat();
    const matches = [...text.matchAll(WORD)];
    const encoded = matches.length > 0 ? await tokenizer.idsOfWords(matches.map(([word]) => word)) : [];
    const tokens = matches.flatMap(({ 0: { length }, index: start }, at) => {
      const word: Word = { start, end: start + length, ids: encoded[at]?.slice(0, MAX_WORD_TOKENS) ?? [] };
      return word.ids.map(() => word);
    });

    // A piece may grow by a word at each end, since it never splits one.
    const room = Math.max(MAX_WORD_TOKENS, maxTokens - prompt.length - 2 * MAX_WORD_TOKENS);
    let spans: Mark[] = [];
    for (const piece of overlapping(tokens, room))
      spans = spans.concat(await this.score([...new Set(piece)], prompt, labels, floor));
    const kept: Mark[] = [];
    for (const span of spans.sort((a, b) => b.score - a.score))
      if (kept.every(({ start, end }) => end <= span.start || span.end <= start)) kept.push(span);
    return kept.sort((a, b) => a.start - b.start);
  }

  private async score(words: Word[], prompt: number[], labels: readonly string[], floor: number): Promise<Mark[]> {
    const { network, maxWidth } = this;
    const cells = words.flatMap((first, at) =>
      Array.from({ length: maxWidth }, (_, extra) => ({ first, last: words[at + extra], indexes: [at, at + extra] })),
    );
    const numbered = words.flatMap(({ ids }, at) => ids.map((_, token) => (token === 0 ? at + 1 : 0)));
    const logits = await network.logits(network.tokenizer.framed([...prompt, ...words.flatMap(({ ids }) => ids)]), {
      words_mask: integers([0, ...prompt.map(() => 0), ...numbered, 0]),
      text_lengths: integers([words.length]),
      span_idx: integers(
        cells.flatMap(({ last, indexes }) => (last ? indexes : [0, 0])),
        [1, cells.length, 2],
      ),
      span_mask: new Tensor(
        'bool',
        Uint8Array.from(cells, ({ last }) => (last ? 1 : 0)),
        [1, cells.length],
      ),
    });
    if (logits.length !== cells.length * labels.length) throw new Error('the model is not GLiNER in span mode');
    return cells.flatMap(({ first, last }, cell) =>
      labels.flatMap((label, at) => {
        const score = sigmoid(logits[cell * labels.length + at] ?? NaN);
        return last && score > floor ? { start: first.start, end: last.end, label, score } : [];
      }),
    );
  }
}
