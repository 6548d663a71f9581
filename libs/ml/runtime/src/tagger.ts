import type { Mark } from '@sallyport/contracts/proto';
import { sentenceStarts } from '@sallyport/detection/text';
import { softmax } from './activations';
import type { LoadedNetwork } from './network';
import { overlapping, type Token } from './tokenizer';

/** A word in capitals that is too long for most acronyms. It is recased, or the model would take it for one. */
const SHOUTED = /(?<!\p{L})(\p{Lu})(\p{Lu}{3,})(?!\p{L})/gu;
const JOINS_NAME = /^[\s'’.&-]*$/;
const LETTER = /\p{L}/u;
/** How many special tokens stand around each text. */
const FRAME = 2;

/** The entities in a text, by a model that tags each token. It reads each sentence alone. `tags` names its outputs. */
export async function tagEntities(network: LoadedNetwork, tags: readonly string[], text: string): Promise<Mark[]> {
  const { tokenizer, maxTokens } = network;
  const recased = text.replace(SHOUTED, (word, first: string, rest: string) =>
    rest.toLowerCase().length === rest.length ? first + rest.toLowerCase() : word,
  );
  const sentences = sentencesOf(await tokenizer.tokensOf(recased), text);
  const pieces = sentences.flatMap((tokens) => overlapping(tokens, maxTokens - FRAME));
  const marks: Mark[] = [];
  for (const batch of batchesOf(pieces, maxTokens)) {
    let logits = await network.logitsOfEach(batch.map((tokens) => tokenizer.framed(tokens.map(({ id }) => id))));
    for (const tokens of batch) {
      const chances = (token: number): number[] =>
        softmax(logits.subarray((token + 1) * tags.length, (token + 2) * tags.length));
      marks.push(...joined(wordsOf(tokens, tags, chances), text));
      logits = logits.subarray((tokens.length + FRAME) * tags.length);
    }
  }
  return marks;
}

/** The tokens of each sentence that has a letter, and so could hold a name. */
function sentencesOf(tokens: readonly Token[], text: string): Token[][] {
  const starts = [0, ...sentenceStarts(text)];
  return starts.flatMap((from, at) => {
    const to = starts[at + 1] ?? text.length;
    return LETTER.test(text.slice(from, to)) ? [tokens.filter(({ start }) => from <= start && start < to)] : [];
  });
}

/** Groups neighbouring pieces, as many as fit in one run of the model. */
function batchesOf(pieces: readonly Token[][], maxTokens: number): Token[][][] {
  const batches: Token[][][] = [];
  let room = 0;
  for (const piece of pieces) {
    if (piece.length + FRAME > room) {
      batches.push([]);
      room = maxTokens;
    }
    batches.at(-1)?.push(piece);
    room -= piece.length + FRAME;
  }
  return batches;
}

interface Word extends Mark {
  readonly begins: boolean;
}

/** A word gets the likeliest type of its first token, counting the `B-` and `I-` tags of a type together. */
function wordsOf(tokens: readonly Token[], tags: readonly string[], chances: (token: number) => number[]): Word[] {
  const words: Word[] = [];
  tokens.forEach(({ start, end, word }, index) => {
    const last = words.at(-1);
    if (last && word === tokens[index - 1]?.word) return void (last.end = end);
    const own = chances(index);
    const chanceOf = (...names: string[]): number =>
      own.reduce((sum, chance, at) => sum + (names.includes(tags[at] ?? '') ? chance : 0), 0);
    const types = tags
      .map((tag) => tag.slice(2))
      .map((label) => ({ label, score: label ? chanceOf(`B-${label}`, `I-${label}`) : chanceOf('O') }));
    const { label, score } = types.reduce((best, each) => (each.score > best.score ? each : best));
    words.push({ start, end, label, score: Math.min(1, score), begins: chanceOf(`B-${label}`) > score / 2 });
  });
  return words;
}

/** Joins words into entities. Each gets its best word's score, so that a threshold never keeps only part of a name. */
function joined(words: readonly Word[], text: string): Mark[] {
  const marks: Mark[] = [];
  words.forEach(({ begins, ...word }, index) => {
    const last = marks.at(-1);
    const gap = text.slice(last?.end, word.start);
    if (!word.label) return;
    const isNext = words[index - 1]?.label === word.label && !begins;
    if (last?.label === word.label && (isNext || (JOINS_NAME.test(gap) && !/\n|\s{2}/.test(gap))))
      Object.assign(last, { end: word.end, score: Math.max(last.score, word.score) });
    else marks.push(word);
  });
  return marks;
}
