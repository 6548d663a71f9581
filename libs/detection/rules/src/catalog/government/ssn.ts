import type { Rule } from '../../rule';
import { digitsOf } from '../support/checksums';
import { grouped, WHOLE_CODE, WHOLE_NUMBER } from '../support/numbers';
import { amid } from '../support/samples';

const WORDS = [
  'ssn',
  'ssns',
  'ss#',
  'ss no',
  'social security',
  'soc sec',
  'my social',
  'seguro social',
  '社会安全',
  '社会保障',
  '사회보장',
];
const USUAL_LAYOUT = grouped(/\d{3}~\d{2}~\d{4}/);
const IS_USUAL_LAYOUT = new RegExp(`^${USUAL_LAYOUT.source}$`);

/** No area is 000, 666 or in the 900s, no group is 00 and no serial is 0000. */
function canBeIssued(value: string): boolean {
  return !/^(?:000|666|9|...00|.....0000)/.test(digitsOf(value));
}

/** Three numbers in a table may fall into the layout by chance, so the marks between the groups must agree. */
function isWrittenAsSsn(value: string, before: string): boolean {
  if (!IS_USUAL_LAYOUT.test(value)) return false;
  const [mark, ...others] = new Set(value.match(/\D+/g)?.filter((gap) => !gap.includes('\n')));
  if (value.includes('-')) return others.length === 0 || !value.includes('.');
  return others.length === 0 && (mark === '.' || (mark === ' ' && !/\d +$/.test(before)));
}

/** Odd layouts, and numbers in the path of a URL, need the name. */
function isPlausible(value: string, before: string): boolean {
  return (!/\D/.test(value) && !/[a-z][/-]$/i.test(before)) || /ssn|social/i.test(before);
}

export const ssnRules: readonly Rule[] = [
  {
    name: 'ssn-us',
    type: 'SSN',
    category: 'government_id',
    description: 'A US Social Security number in groups of three, two and four digits.',
    pattern: USUAL_LAYOUT,
    ...WHOLE_NUMBER,
    validate: isWrittenAsSsn,
    checksum: canBeIssued,
    confidence: { bare: 0.9, inContext: 1, mistyped: 0.7 },
    context: { words: WORDS, withinChars: 40, side: 'before' },
    yieldsTo: ['IBAN'],
    examples: () => ({
      finds: [
        amid('It is ', '123-45-6789', '.'),
        amid('', '536 22 8147', ' is mine'),
        amid('Renée;', '536.22.8147', '\r\n'),
        amid('番号は', '５３６－２２－８１４７', 'です'),
        amid('It is ', '536-22-\n8147'),
        amid('SSN ', '536-22-81\u200b47'),
        amid('SSN: ', '987-65-4321'),
      ],
      ignores: [
        { text: 'part 000-12-3456', because: 'never issued' },
        { text: 'part 9-536-22-8147', because: 'the end of a longer number' },
        { text: 'totals 80 536 22 8147', because: 'a row of numbers' },
        { text: 'costs 536.22 8147 times', because: 'a price and a count' },
      ],
    }),
  },
  {
    name: 'ssn-us-unformatted',
    type: 'SSN',
    category: 'government_id',
    description: 'Nine digits that are called a Social Security number. Without such words they are ambiguous.',
    pattern: grouped(/\d{3}~?\d{2}~?\d{4}|\d(?:[ -]\d){8}|\d{3}~\d{3}~\d{3}/),
    ...WHOLE_CODE,
    validate: (value, before) => !isWrittenAsSsn(value, before) && isPlausible(value, before),
    checksum: canBeIssued,
    confidence: { bare: 0.3, inContext: 0.9, mistyped: 0.6 },
    context: { words: WORDS, withinChars: 40 },
    examples: () => ({
      finds: [amid('{"customerSsn":"', '536228147', '"}'), amid('', '536228147', ' is my social security number')],
      ambiguous: [amid('Order ', '536228147', ' has shipped.')],
      ignores: [
        { text: 'SSN 5362281470', because: 'ten digits' },
        { text: 'It cost $536228147.', because: 'an amount' },
      ],
    }),
  },
];
