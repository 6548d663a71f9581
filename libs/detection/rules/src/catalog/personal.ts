import type { Rule } from '../rule';
import { identifiers } from './identifier';
import { luhn } from './support/checksums';
import { amid } from './support/samples';

const MONTH = String.raw`(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}\.?`;
const DAY = String.raw`[0-3]?\d(?:st|nd|rd|th)?`;
const YEAR = String.raw`(?:19|20)\d\d`;
const DATE = String.raw`${YEAR}[./-]\d\d?[./-]\d\d?|\d\d?[./-]\d\d?[./-](?:${YEAR}|\d\d)|(?:${MONTH} ${DAY},?|${DAY} ${MONTH}) ${YEAR}`;

export const personalRules: readonly Rule[] = [
  {
    name: 'date-of-birth',
    type: 'DATE_OF_BIRTH',
    category: 'personal',
    description: 'A date, right after words for a birth.',
    pattern: new RegExp(
      String.raw`\b(?:dob|date[ _]?of[ _]?birth|birth[ _]?date|born(?: on)?|geburtsdatum)(?: is)?["':= ]{1,4}(?<value>${DATE})\b`,
      'i',
    ),
    confidence: 0.8,
    examples: () => ({
      finds: [amid('DOB: ', '03/04/1985', '.'), amid('She was born ', 'March 3, 1985')],
      ignores: [{ text: 'Due on 03/04/2027', because: 'another date' }],
    }),
  },
  ...identifiers('personal', [
    {
      name: 'imei',
      type: 'DEVICE_ID',
      is: "A mobile device's IMEI",
      pattern: /\d{2}[ -]?\d{6}[ -]?\d{6}[ -]?\d/,
      words: ['imei'],
      checksum: luhn,
      samples: ['490154203237518'],
      mistyped: '490154203237519',
    },
  ]),
];
