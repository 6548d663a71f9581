import * as trTckimlik from 'stdnum/lib/cjs/tr/tckimlik';
import { identifiers } from '../identifier';
import { acceptedBy, luhn } from '../support/checksums';
import { isMonthAndDay } from '../support/numbers';

export const africaMiddleEastRules = identifiers('government_id', [
  {
    name: 'national-id-za',
    type: 'NATIONAL_ID',
    is: 'A South African identity number',
    pattern: /\d{6} ?\d{4} ?[012]\d ?\d/,
    words: ['south african id', 'sa id', 'rsa id', 'identity number'],
    validate: (code) => isMonthAndDay(code.slice(2)),
    checksum: luhn,
    samples: ['8001015009087'],
    mistyped: '8001015009088',
  },
  {
    name: 'national-id-il',
    type: 'NATIONAL_ID',
    is: 'An Israeli identity number',
    pattern: /\d{8}-?\d/,
    words: ['teudat zehut', 'israeli id', 'תעודת זהות', 'מספר זהות', 'ת.ז'],
    checksum: luhn,
    samples: ['123456782'],
    mistyped: '123456783',
  },
  {
    name: 'national-id-tr',
    type: 'NATIONAL_ID',
    is: 'A Turkish identity number',
    pattern: /[1-9]\d{10}/,
    words: ['kimlik', 'tckn', 'turkish id'],
    checksum: acceptedBy(trTckimlik),
    samples: ['10000000146'],
    mistyped: '10000000147',
  },
  {
    name: 'emirates-id-ae',
    type: 'NATIONAL_ID',
    is: 'An Emirates ID number',
    pattern: /784~?(?:19|20)\d{2}~?\d{7}~?\d/,
    words: ['emirates id', 'eid', 'الهوية'],
    checksum: luhn,
    labelsFromAfar: true,
    alone: [/784-\d{4}-\d{7}-\d/, 0.85],
    samples: ['784-1990-1234567-6'],
    mistyped: '784-1990-1234567-7',
  },
]);
