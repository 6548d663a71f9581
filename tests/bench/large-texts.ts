import { CARD } from '../support/samples';
import { paragraphs } from './prompts';
import { type Choose, choices, digits } from './random';

/** Makes a text of at most `bytes` in UTF-8. No two indexes give the same text. */
export type LargeText = (bytes: number, index: number) => string;

/** Whole pieces, and then a card number, whose redaction shows that the text was read to its end. */
function madeOf(piece: (choose: Choose) => string): LargeText {
  const ending = `\nPay with ${CARD}`;
  return (bytes, index) => {
    const choose = choices(index);
    const pieces: string[] = [];
    for (let room = bytes - ending.length; ;) {
      const next = piece(choose);
      room -= Buffer.byteLength(next);
      if (room < 0) return pieces.join('') + ending;
      pieces.push(next);
    }
  };
}

const anyProse = (length: number, choose: Choose): string => paragraphs(length, choose(2 ** 30));
const base64 = (text: string): string => Buffer.from(text).toString('base64');
const hex = (text: string): string => Buffer.from(text).toString('hex');
const ENCODINGS = [base64, hex, (text: string) => hex(text).replace(/../g, '%$&')];

function encoded(text: string, choose: Choose): string {
  return ENCODINGS[choose(ENCODINGS.length)]?.(text) ?? text;
}

export const largeProse = madeOf((choose) => `${anyProse(1000, choose)}\n\n`);

export const LARGE_TEXTS: Record<string, LargeText> = {
  prose: largeProse,
  'one run of digits': madeOf((choose) => digits(100, choose)),
  'digits in groups': madeOf((choose) => `${digits(4, choose)} `),
  'nested encodings': madeOf((choose) => `${encoded(encoded(anyProse(60 + choose(200), choose), choose), choose)} `),
  'dense findings': madeOf((choose) => (choose(2) ? `u${digits(3, choose)}@ex.org, ` : `${CARD}, `)),
};
