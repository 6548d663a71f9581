import { isSupportedCountry } from 'libphonenumber-js/min';

import type { Rule } from '../rule';
import { AMBIGUOUS, identifiers } from './identifier';
import { weightedSum } from './support/checksums';
import { WHOLE_CODE, WHOLE_WORD } from './support/numbers';
import { amid } from './support/samples';

const BANK = /\b(?:bank|checking|savings|routing|sort code|konto)|口座|银行/i;
const ACCOUNT_NUMBER = /(?:number|num|no|#)(?: is)?\W*$/i;

function isBic(value: string, before: string): boolean {
  if (!isSupportedCountry(value.slice(4, 6).toUpperCase())) return false;
  // "Swift" is also a word and a language, so lower case needs a plainer label.
  return /^[A-Z\d]+$/.test(value) || (/^[a-z\d]+$/.test(value) && (/\d|xxx$/.test(value) || /bic\W+$/i.test(before)));
}

/** How the large South Korean banks group their numbers. */
const KOREAN_LAYOUT =
  /\d{3}-\d{2,3}-\d{6}|\d{6}-\d{2}-\d{6}|100\d-\d{3}-\d{6}|\d{3}-\d{6}-\d{2}-?\d{3}|3333-\d{2}-\d{7}/;

const labelled = identifiers('financial', [
  {
    name: 'routing-number-us',
    type: 'ROUTING_NUMBER',
    is: 'A US bank routing number',
    pattern: /(?:0\d|1[0-2]|2[1-9]|3[0-2]|6[1-9]|7[0-2]|80)\d{2}[ -]?\d{4}[ -]?\d/,
    words: ['routing', 'aba', 'rtn', 'fedwire'],
    validate: (code) => weightedSum(code, [3, 7, 1, 3, 7, 1, 3, 7, 1]) % 10 === 0,
    samples: ['021000021', '0210-0002-1'],
  },
  {
    name: 'sort-code-uk',
    type: 'ROUTING_NUMBER',
    is: 'A UK sort code',
    pattern: /\d{2}[ -]?\d{2}[ -]?\d{2}/,
    words: ['sort code'],
    samples: ['20-00-00'],
  },
  {
    name: 'bank-account-kr',
    type: 'ACCOUNT',
    is: 'A South Korean bank account number',
    pattern: /\d{3,6}-\d{2,6}-\d{2,7}(?:-\d{1,3})?|\d{10,14}/,
    words: ['계좌', '은행', '입금', '뱅크'],
    validate: (code) => code.length >= 10 && code.length <= 14 && !code.startsWith('010'),
    samples: ['110-123-456789', '123456-01-123456'],
  },
  {
    name: 'bank-account-kr-grouped',
    type: 'ACCOUNT',
    is: "A South Korean account number in a large bank's layout",
    pattern: KOREAN_LAYOUT,
    words: ['account', 'acct', 'bank'],
    alone: [KOREAN_LAYOUT, AMBIGUOUS],
    samples: ['110-123-456789', '1002-123-456789'],
  },
  {
    name: 'clabe-mx',
    type: 'ACCOUNT',
    is: 'A Mexican CLABE',
    pattern: /\d{3} ?\d{3} ?\d{11} ?\d/,
    words: ['clabe'],
    checksum: (code) => weightedSum(code, Array.from({ length: 6 }, () => [3, 7, 1]).flat()) % 10 === 0,
    samples: ['032180000118359719'],
    mistyped: '032180000118359710',
  },
]);

export const bankingRules: readonly Rule[] = [
  {
    name: 'swift-bic',
    type: 'SWIFT_BIC',
    category: 'financial',
    description: "A bank's SWIFT code (BIC), after its name.",
    pattern:
      /\b(?:bic|swift)(?:[ _-]?(?:code|number|address))?(?: is)?["':= )*\n]{1,6}(?<value>[a-z]{6}[a-z\d]{2}(?:[a-z\d]{3})?)/i,
    notFollowedBy: WHOLE_WORD.notFollowedBy,
    validate: isBic,
    confidence: 0.85,
    examples: () => ({
      finds: [amid('BIC: ', 'DEUTDEFF500', '.'), amid('The SWIFT code is ', 'CHASUS33')],
      ignores: [
        { text: 'A swift response', because: 'a word' },
        { text: 'BIC: ABCDQQ22', because: 'no such country' },
      ],
    }),
  },
  {
    name: 'bank-account-number',
    type: 'ACCOUNT',
    category: 'financial',
    description: 'A bank account number, right after its name.',
    pattern:
      /(?:\b(?:bank|checking|savings)[ _-]?(?:account|acct)(?:[ _-]?(?:number|no\.?))?|(?:account|\bacct\.?|\ba\/c)(?:[ _-]?(?:number|num|no\.?|#))?|kontonummer|口座番号|银行账号)(?: is)?["':=# ]{0,4}(?<value>\d(?:[ -]?\d){6,19})/i,
    notFollowedBy: WHOLE_CODE.notFollowedBy,
    validate: (_value, before) => BANK.test(before) || (ACCOUNT_NUMBER.test(before) && !/\baws\b/i.test(before)),
    confidence: 0.75,
    yieldsTo: ['CREDIT_CARD'],
    examples: () => ({
      finds: [amid('Account number: ', '000123456789', '.'), amid('my checking account is ', '1234-567890')],
      ignores: [{ text: 'Log in to account 12345678.', because: 'nothing ties it to a bank' }],
    }),
  },
  {
    name: 'card-security-code',
    type: 'CARD_SECURITY_CODE',
    category: 'financial',
    description: "A payment card's security code, right after its name.",
    pattern: /(?:\b|_)(?:cv[vc]2?(?: code| number)?|card security code)(?: is |["':=# ]{1,4})(?<value>\d{3,4})\b/i,
    notFollowedBy: /[.,-]\d/,
    confidence: 0.8,
    examples: () => ({
      finds: [amid('CVV: ', '123', '.'), amid('{"card_cvc":"', '1234', '"}')],
      ignores: [{ text: 'The CVV is 3 digits long.', because: 'a description' }],
    }),
  },
  ...labelled,
];
