import { CARD, GITHUB_TOKEN } from '../support/samples';
import { choices, oneOf } from './random';
import { sentence } from './sentences';

export const PROMPT_LENGTH = 2048;

const IBAN = ['GB82', 'WEST', '1234', '5698', '7654', '32'].join(' ');

/** Values that the starter policy redacts. */
export const SENSITIVE = [CARD, IBAN, GITHUB_TOKEN];
const MENTIONS = [
  `Charge it to ${CARD} today.`,
  `Send the refund to ${IBAN} today.`,
  `The job uses ${GITHUB_TOKEN} now.`,
];

/** Made once, so that a text costs the load generator only a few joins. */
const SENTENCES = Array.from({ length: 8192 }, (_, seed) => sentence(choices(seed)));

/** Harmless paragraphs of exactly `length` characters. No two indexes give the same text. */
export function paragraphs(length: number, index: number): string {
  const choose = choices(index);
  let text = `Case ${index.toString(36)}.`;
  while (text.length < length) text += (choose(5) === 0 ? '\n\n' : ' ') + oneOf(SENTENCES, choose);
  return text.slice(0, length);
}

/** One prompt in ten has a value to redact. */
export function isSensitive(index: number): boolean {
  return index % 10 === 0;
}

/** A sentence with a value to redact. The kinds of value take turns. */
export function mentionOf(turn: number): string {
  return MENTIONS[turn % MENTIONS.length] ?? '';
}

export function prompt(index: number): string {
  if (!isSensitive(index)) return paragraphs(PROMPT_LENGTH, index);
  const mention = ` ${mentionOf(index / 10)}`;
  const text = paragraphs(PROMPT_LENGTH - mention.length, index);
  const at = text.indexOf('. ', choices(index)(PROMPT_LENGTH / 2)) + 1;
  return text.slice(0, at) + mention + text.slice(at);
}

/** What a model streams: so many pieces of at most a word each, among which a card number is cut in four. */
export function streamedPieces(count: number, index: number): string[] {
  const card = ` card ${CARD} today.`.match(/ \S+/g) ?? [];
  const words = paragraphs(count * 10, index).match(/\s*\S{1,8}/g) ?? [];
  const pieces = words.slice(0, count - card.length);
  const middle = pieces.findIndex((piece, at) => at >= count / 2 && piece.startsWith(' '));
  pieces.splice(middle, 0, ...card);
  return pieces;
}
