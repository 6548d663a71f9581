// The patterns that an organization writes for its own identifiers, code names, hosts and tokens.
import { type Choose, choices, digits, oneOf } from './random';

export interface CustomRule {
  readonly pattern: string;
  /** A text that it finds. */
  readonly example: string;
}

interface Parts {
  /** Capitals that no other rule has. */
  readonly code: string;
  /** A made-up word. */
  readonly word: string;
  /** A word that ordinary prompts have too. */
  readonly common: string;
  readonly length: number;
  readonly number: (length: number) => string;
}

type Shape = (parts: Parts) => [pattern: string, example: string];

const raw = String.raw;

const LINEAR: readonly Shape[] = [
  ({ code, length, number }) => [raw`\b${code}-[0-9]{${length}}\b`, `${code}-${number(length)}`],
  ({ code, number }) => [raw`\b${code}/20[0-9]{2}/[0-9]{3,6}\b`, `${code}/2024/${number(4)}`],
  ({ word }) => [raw`(?i)project\s+${word}`, `Project ${word}`],
  ({ word, common }) => [raw`(?i)${word}[ _-]?(?:${common}|plan|deal)`, `${word} ${common}`],
  ({ word }) => [raw`[a-z0-9-]+\.${word}\.(?:corp|internal)`, `db-2.${word}.corp`],
  ({ word, number }) => [`${word}_(?:live|test)_[A-Za-z0-9]{24,40}`, `${word}_test_${'x'.repeat(20)}${number(6)}`],
  ({ code, common, length, number }) => [
    raw`(?i)${common}\s+(?:no\.?|number|id)[:#]?\s*(?P<value>${code}\d{${length}})`,
    `${common} number: ${code}${number(length)}`,
  ],
  ({ word }) => [raw`https://wiki\.${word}\.example/[^\s]+`, `https://wiki.${word}.example/plans`],
  // These two have no word to look for first.
  ({ length, number }) => {
    const prefix = number(2);
    return [raw`\b[A-Z]{2}${prefix}[0-9]{${length}}[A-Z]\b`, `QX${prefix}${number(length)}K`];
  },
  ({ length, number }) => {
    const head = 2 + Number(number(1));
    return [raw`\b[0-9]{${head}}/[0-9]{${length}}/[A-F]{2}\b`, `${number(head)}/${number(length)}/AF`];
  },
  ({ word }) => [raw`(?i)(?:confidential|restricted)\s*[-:]\s*${word}`, `Restricted: ${word}`],
];

const BACKTRACKING: Shape = ({ code, length, number }) => [
  raw`(?<![A-Z])${code}#\d{${length}}(?!\d)`,
  `${code}#${number(length)}`,
];

const COMMON = ['account', 'order', 'invoice', 'contract', 'ticket', 'customer', 'patient', 'policy', 'case'];

function partsOf(index: number, choose: Choose): Parts {
  const letters = [1, 26, 26 * 26].map((place) => String.fromCharCode(65 + (Math.floor(index / place) % 26)));
  const syllables = Array.from({ length: 4 }, () => oneOf('bdfgklmnprstvz', choose) + oneOf('aeiou', choose));
  return {
    code: letters.join(''),
    word: syllables.join(''),
    common: oneOf(COMMON, choose),
    length: 4 + choose(5),
    number: (length) => digits(length, choose),
  };
}

/** The first `backtracking` of them have look-around, which RE2 cannot run. */
export function customRules(count: number, backtracking: number): CustomRule[] {
  return Array.from({ length: count }, (_, index) => {
    const shape = index < backtracking ? BACKTRACKING : (LINEAR[index % LINEAR.length] ?? BACKTRACKING);
    const [pattern, example] = shape(partsOf(index, choices(index)));
    return { pattern, example };
  });
}
