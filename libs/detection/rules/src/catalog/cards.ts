import type { Rule } from '../rule';
import { digitsOf, luhn } from './support/checksums';
import { grouped, longestGroups, WHOLE_NUMBER } from './support/numbers';
import { amid } from './support/samples';

/** The prefixes of the card networks, by the lengths in which they are commonly issued. */
const ISSUED: Readonly<Record<number, RegExp>> = {
  14: /^3(?:0[0-59]|[689])/,
  15: /^3[47]/,
  16: /^(?:[456]|220[0-4]|222[1-9]|22[3-9]|2[3-6]|27[01]|2720|3[0689]|35|8[12])/,
  19: /^(?:4|35|5[06-8]|6|220[0-4])/,
};
const USUAL_LAYOUT = grouped(/\d{4}~\d{6}~\d{4,5}|\d{4}~?\d{4}~?\d{4}~?\d{2,4}(?:~\d{3})?/);
const IS_USUAL_LAYOUT = new RegExp(`^(?:${USUAL_LAYOUT.source})$`);
const OTHER_NUMBER = /\b(?:order|invoice|tracking|serial|trace|imei)[ _-]?(?:number|no\.?|id|#)["':=# ]{0,4}$/i;

function isUsualCard(value: string): boolean {
  const digits = digitsOf(value);
  return (ISSUED[digits.length]?.test(digits) ?? false) && luhn(digits) && IS_USUAL_LAYOUT.test(value);
}

/** Groups that count up or down by one step are a row of numbers, and two long ones may be a column or a decimal. */
function isOtherNumber(value: string, before: string): boolean {
  const groups = value.split(/\D+/);
  if (groups.length === 1) return OTHER_NUMBER.test(before);
  if (groups.length === 2) return value.includes('.') || /(?:^|\n|\d[ \t]+)$/.test(before);
  const steps = new Set(groups.slice(1).map((group, at) => Number(group) - Number(groups[at])));
  return steps.size === 1 && !steps.has(0);
}

const CARD_WORDS = [
  ...['card', 'cards', 'credit', 'debit', 'creditcard', 'cardnumber', 'cc', 'ccn', 'pan'],
  ...['visa', 'mastercard', 'maestro', 'amex', 'diners', 'jcb', 'unionpay'],
  ...[
    'karte',
    'kreditkarte',
    'kartennummer',
    'carte',
    'tarjeta',
    'cartão',
    'カード',
    '卡号',
    '信用卡',
    '银行卡',
    '카드',
  ],
];

export const cardRules: readonly Rule[] = [
  {
    name: 'credit-card-luhn',
    type: 'CREDIT_CARD',
    category: 'financial',
    description: "A payment card number with a network's prefix, a usual layout and a valid check digit.",
    pattern: USUAL_LAYOUT,
    ...WHOLE_NUMBER,
    // A security code or an expiry date may follow as if it were one more group.
    measure: (value) => longestGroups(value, isUsualCard),
    validate: (value, before) => !isOtherNumber(value, before),
    confidence: 0.95,
    yieldsTo: ['IBAN'],
    examples: () => ({
      finds: [
        amid('Pay with ', '4111111111111111', '.'),
        amid('', '5555 5555 5555 4444', ' 123'),
        amid('2027 ', '5555-5555-5555-4444', ' 12/29'),
        amid('It is ', '5555.5555.5555.4444'),
        amid('It is ', '5555 5555\n5555 4444', ', thanks'),
        amid('It is ', '5555\u00a05555\u00a05555\u00a04444'),
        amid('卡号', '５５５５５５５５５５５５４４４４', '付款'),
        amid('7,', '3782 822463 10005', ',2'),
        amid('_', '30569309025904', '_'),
        amid('/pay?n=', '4111%201111%201111%201111', '&x=1'),
        amid('Pay ', '55555555\n55554444'),
        amid('', '4111-1111-1111-1111', '-12-29'),
        amid('number', '2223003122003222'),
      ],
      ignores: [
        { text: 'card 4111111111111112', because: 'wrong check digit' },
        { text: 'at 1790123456787003', because: 'no network has this prefix' },
        { text: 'ratio 0.4111111111111111', because: 'a decimal' },
        { text: 'abcdef0a-4111-1111-1111-1111abcdefab', because: 'a piece of a UUID' },
        { text: '9fc4111111111111111e0b7', because: 'a piece of a hash' },
        { text: '4003 4004 4005 4006', because: 'a row of numbers' },
        { text: 'Order number: 4111111111111111', because: 'named as another kind of number' },
      ],
    }),
  },
  {
    name: 'credit-card-labelled',
    type: 'CREDIT_CARD',
    category: 'financial',
    description: 'A number of 12 to 19 digits in any layout, with a valid check digit, that is called a card.',
    pattern: grouped(/\d(?:~?\d){11,18}/),
    wholeRun: true,
    notPrecededBy: new RegExp(String.raw`\d $|${WHOLE_NUMBER.notPrecededBy.source}`, 'i'),
    notFollowedBy: WHOLE_NUMBER.notFollowedBy,
    // Thirteen digits that open with 1 are a time in milliseconds.
    validate: (value, before) =>
      luhn(value) &&
      !/^(?:00.*|1\d{12}|20\d{12})$/.test(value) &&
      (!longestGroups(value, isUsualCard) || (/\D/.test(value) && isOtherNumber(value, before))),
    confidence: { bare: 0, inContext: 0.85 },
    context: { words: CARD_WORDS, withinChars: 40 },
    yieldsTo: ['IBAN'],
    examples: () => ({
      finds: [
        amid('My Visa is ', '4222222222222', '.'),
        amid('card ', '5555555\n555554444', ' ok'),
        amid('', '41 11 11 11 11 11 11 11', ' is my card'),
      ],
      ignores: [
        { text: 'Item 4222222222222', because: 'nothing calls it a card' },
        { text: 'card 4222222222223', because: 'wrong check digit' },
        { text: 'card added, ts=1790123456787', because: 'a time stamp' },
      ],
    }),
  },
];
