import { mod97base10Validate } from 'stdnum/lib/cjs/util/checksum';
import type { Rule } from '../rule';
import { compact, digitsOf } from './support/checksums';
import { amid } from './support/samples';

/** The countries of the IBAN registry, by the length of their numbers. */
const COUNTRIES: Readonly<Record<number, string>> = {
  15: 'NO',
  16: 'BE',
  18: 'DK FI FK FO GL NL SD',
  19: 'MK SI',
  20: 'AT BA EE KZ LT LU MN XK',
  21: 'CH HR LI LV',
  22: 'BG BH CR DE GB GE IE ME RS VA',
  23: 'AE GI IL IQ OM SO TL',
  24: 'AD CZ ES MD PK RO SA SE SK TN VG',
  25: 'LY PT ST',
  26: 'IS TR',
  27: 'BI DJ FR GR IT MC MR SM',
  28: 'AL AZ BY CY DO GT HN HU LB NI PL SV',
  29: 'BR EG PS QA UA',
  30: 'JO KW MU YE',
  31: 'MT SC',
  32: 'LC',
  33: 'RU',
};

const LENGTH_OF = new Map(
  Object.entries(COUNTRIES).flatMap(([length, codes]) => codes.split(' ').map((code) => [code, Number(length)])),
);

const NEXT = String.raw`(?:(?:[ .-]| ?\r?\n|  )?[a-z\d])`;

/** The pattern runs on into the next words, so the country says where the number ends. */
function lengthAsWritten(value: string): number {
  const length = LENGTH_OF.get(value.slice(0, 2).toUpperCase()) ?? 0;
  const last = Array.from(value.matchAll(/[a-z\d]/gi))[length - 1];
  return last ? last.index + 1 : 0;
}

function hasValidCheckDigits(value: string): boolean {
  const iban = compact(value);
  return mod97base10Validate(iban.slice(4) + iban.slice(0, 4));
}

export const iban: Rule = {
  name: 'iban',
  type: 'IBAN',
  category: 'financial',
  description: "An international bank account number of its country's length, with valid check digits.",
  // With a space after the country, "to 12 apples" must not start a match.
  pattern: new RegExp(
    String.raw`(?:${[...LENGTH_OF.keys()].join('|')})(?:\d\d${NEXT}{11,29}| \d\d ?(?:[a-z]{4} ?)?\d{4}${NEXT}{6,25})`,
    'i',
  ),
  measure: lengthAsWritten,
  // Some countries allow many letters, but so does a sentence, which is not written in capitals.
  validate: (value) =>
    !/[a-z]/.test(value) || /^[a-z\d]+$/.test(value) || digitsOf(value).length * 2 > compact(value).length,
  checksum: hasValidCheckDigits,
  notPrecededBy: /(?:\d[a-z]*|[a-z+/]{16})$/i,
  notFollowedBy: /\d|[a-z]{1,6}\d/i,
  confidence: { bare: 0.95, inContext: 1, mistyped: 0.6 },
  context: { words: ['iban'], withinChars: 24, side: 'before' },
  examples: () => ({
    finds: [
      amid('Send it to ', 'DE89 3704 0044 0532 0130 00', ' today'),
      amid('to ', 'BE 68 5390 0754 7034', ' now'),
      amid('to ', 'gb82west12345698765432', '.'),
      amid('{"account":"', 'FR14-2004-1010-0505-0001-3M02-606', '"}'),
      amid('账户', 'NL91 ABNA 0417\n1643 00', '。'),
      amid('IBAN: ', 'DE88 3704 0044 0532 0130 00'),
    ],
    ignores: [
      { text: 'ref DE88 3704 0044 0532 0130 00', because: 'wrong check digits, and no label' },
      { text: 'DE89 3704 0044 0532 0130', because: 'too short for its country' },
      { text: '07fde89370400440532013000ab1', because: 'a piece of a hash' },
    ],
  }),
};
