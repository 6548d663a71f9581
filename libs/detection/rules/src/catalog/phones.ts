import type { Rule } from '../rule';
import { isPossibleNumber } from './support/calling-codes';
import { digitsOf } from './support/checksums';
import { grouped, longestGroups, WHOLE_CODE } from './support/numbers';
import { amid } from './support/samples';

const WORDS = [
  ...['phone', 'phones', 'telephone', 'tel', 'mobile', 'mob', 'cell', 'cellphone', 'landline', 'fax', 'hotline'],
  ...['call', 'calling', 'dial', 'ring', 'answering', 'voicemail', 'sms', 'text me', 'whatsapp', 'office'],
  ...['reach me', 'reached', 'contact', 'my number', 'telefon', 'telefonnummer', 'handy', 'téléphone', 'tél'],
  ...[
    'portable',
    'teléfono',
    'telefono',
    'telefone',
    'móvil',
    'celular',
    '電話',
    '携帯',
    '电话',
    '手机',
    '전화',
    '휴대폰',
    '연락처',
  ],
];
const DATE = /^(?:\d{4}([.-])\d\d?\1\d\d?|\d\d?([.-])\d\d?\2\d{4})(?: |$)|^(?:19|20)\d\d ?- ?(?:19|20)\d\d$/;
const AMOUNT = /^\d+\.\d+$|[ .]000$/;
/** In seconds or milliseconds, from 2017 to 2033. */
const UNIX_TIME = /^1[5-9]\d{8}(?:\d{3})?$/;
const NAMES_NUMBER = /(?:phone|tel|mobile|cell|fax|whatsapp|number)\W*$/i;

/** A date, a citation, a decimal, a ZIP+4 code, an SSN and a dump of bytes. */
const NOT_NATIONAL = [DATE, /^\((?:19|20)\d\d\)/, /^\d+\.\d+(?: |$)/, /^\d{5}-\d{4}$/, /^\d{3}-\d\d-\d{4}$/, / 00 00/];

const PHONE = {
  type: 'PHONE_NUMBER',
  category: 'contact',
  ...WHOLE_CODE,
  yieldsTo: ['CREDIT_CARD', 'IBAN', 'SSN', 'IP_ADDRESS', 'NPI', 'KRN', 'API_KEY', 'SECRET'],
} as const;

const NEAR_A_WORD = { context: { words: WORDS, withinChars: 32 } };

function hasDigits(value: string, fewest: number, most: number): boolean {
  const { length } = digitsOf(value);
  return length >= fewest && length <= most;
}

export const phoneRules: readonly Rule[] = [
  {
    ...PHONE,
    name: 'phone-international',
    description: 'A phone number with a calling code, of a length that its country uses.',
    pattern: grouped(/\+ ?[1-9](?:(?:~|\/| ?\(|\)[ -]?)?\d){7,16}/),
    measure: (value) => longestGroups(value, (groups) => isPossibleNumber(digitsOf(groups))),
    validate: (value) =>
      hasDigits(value, 8, 16) && !/^\+(?: \d+(?:\s*\n.*)?|\d+\.\d{1,6}|\d{4}-\d\d-\d\d.*)$/.test(value),
    notPrecededBy: /(?:\d ?|\de|[+)\]])$/i,
    notFollowedBy: /\d/,
    confidence: 0.9,
    examples: () => ({
      finds: [
        amid('Try ', '+44 (0)20 7946 0958', '.'),
        amid('', '+1 (415) 555-0132', ' 9 to 5'),
        amid('{"to":"', '+33639980123', '"}'),
      ],
      ignores: [
        { text: '12 + 34155501321', because: 'a sum' },
        { text: '+1 415 555', because: 'too short' },
        { text: '+4412345.678', because: 'a decimal' },
      ],
    }),
  },
  {
    ...PHONE,
    name: 'phone-us',
    description: 'A North American phone number in groups of three, three and four digits.',
    pattern: grouped(/(?:(?:00)?1[ .-])?(?:\([2-9]\d\d\)[ -]?|[2-9]\d\d~)\d{3}~\d{4}(?: ?(?:x|ext\.? ?)\d{1,6})?/),
    validate: (value, before) => (/[(.-]/.test(value) ? !/^\d+\.\d+\s/.test(value) : !/\d\s+$/.test(before)),
    confidence: 0.8,
    examples: () => ({
      finds: [amid('Try ', '(415) 555-0132', '.'), amid('', '1-800-555-0199 x12'), amid('a,', '415.555.0132', ',b')],
      ignores: [
        { text: 'part 115-555-0132', because: 'no area code starts with 1' },
        { text: 'totals 20 415 555 1320', because: 'a row of numbers' },
      ],
    }),
  },
  {
    ...PHONE,
    name: 'phone-national',
    description: 'A phone number in groups, behind the trunk prefix 0 or a bracketed area code.',
    pattern: /(?:\(0?[1-9]\d{1,3}\) ?|0[1-9]\d{0,3}[ ./-])\d{2,8}(?:[ .-]\d{2,5}){0,3}/,
    validate: (value, before) =>
      hasDigits(value, 9, 12) && !/\d[ :/]$/.test(before) && !NOT_NATIONAL.some((shape) => shape.test(value)),
    confidence: 0.6,
    examples: () => ({
      finds: [amid('Try ', '020 7946 0958', '.'), amid('', '06.39.98.01.23'), amid('연락 ', '010-1234-5678')],
      ignores: [
        { text: 'on 01.02.2026 10:30', because: 'a date' },
        { text: 'Nature (2019) 112-118', because: 'a citation' },
      ],
    }),
  },
  {
    ...PHONE,
    ...NEAR_A_WORD,
    name: 'phone-labelled',
    description: 'Seven to fifteen digits near a word for a telephone.',
    pattern: /(?:\(\d{1,4}\) ?)?\d(?:[ .-]?\d){5,14}/,
    wholeRun: true,
    validate: (value, before) =>
      !/[a-z]\/$/i.test(before) &&
      hasDigits(value, 7, 15) &&
      !DATE.test(value) &&
      !AMOUNT.test(value) &&
      (!UNIX_TIME.test(value) || NAMES_NUMBER.test(before)),
    confidence: { bare: 0, inContext: 0.55 },
    examples: () => ({
      finds: [
        amid('Call me on ', '555 0132', '.'),
        amid('', '4155550132', ' (mobile)'),
        amid('Tel: ', '(21) 555-013'),
        amid('Mobile: ', '1712345678'),
      ],
      ignores: [
        { text: 'Order 4155550132', because: 'nothing calls it a phone number' },
        { text: 'Call on 2026-03-12', because: 'a date' },
        { text: 'Call at 1767225600', because: 'a Unix time' },
        { text: 'The phone sold 12 500 000 units', because: 'an amount' },
      ],
    }),
  },
  {
    ...PHONE,
    name: 'phone-jp',
    description: 'A Japanese mobile number, a Tokyo or Osaka number, or any number behind +81.',
    pattern:
      /(?:\+81[ -]?|0)(?:[5789]0[ -]\d{4}|[36]-\d{4})[ -]\d{4}|0[36]\(\d{4}\)\d{4}|\+81[ -]?[1-9](?:[ -]?\d){8,9}/,
    confidence: 0.92,
    examples: () => ({
      finds: [amid('番号は', '090-1234-5678', 'です'), amid('', '+81 3 1234 5678'), amid('TEL ', '03(1234)5678')],
      ignores: [{ text: '090-1234-56789', because: 'too long' }],
    }),
  },
  {
    ...PHONE,
    ...NEAR_A_WORD,
    name: 'phone-cn',
    description: 'A Chinese mobile number. Without a word for a telephone it is ambiguous.',
    pattern: /(?:\+86[ -]?)?1[3-9]\d[ -]?\d{4}[ -]?\d{4}/,
    confidence: { bare: 0.4, inContext: 0.92 },
    examples: () => ({
      finds: [amid('手机号', '13800138000', '。'), amid('Tel ', '+86 138 0013 8000')],
      ambiguous: [amid('订单', '13800138000')],
      ignores: [{ text: '手机 12800138000', because: 'no such prefix' }],
    }),
  },
  {
    ...PHONE,
    name: 'phone-sg',
    description: 'A Singapore number behind its calling code.',
    pattern: /(?:\+65|\(\+?65\))[ -]?[3689]\d{3}[ -]?\d{4}/,
    confidence: 0.92,
    examples: () => ({
      finds: [amid('Try ', '+65 6123 4567', '.')],
      ignores: [{ text: '+65 1123 4567', because: 'no such prefix' }],
    }),
  },
];
