import type { Rule } from '../rule';
import { AMBIGUOUS, identifiers } from './identifier';
import { descending, luhn, weightedSum } from './support/checksums';
import { WHOLE_CODE, WHOLE_WORD } from './support/numbers';
import { amid } from './support/samples';

/** A Medicare identifier leaves out the letters that look like digits. */
const MBI_LETTER = 'ac-hjkmnp-rt-y';

const labelled = identifiers('health', [
  {
    name: 'dea-us',
    type: 'DEA_NUMBER',
    is: 'A US DEA registration number',
    pattern: /[a-hj-mpr-ux][a-z9]\d{7}/,
    words: ['dea', 'prescriber'],
    checksum: (code) => weightedSum(code.slice(2), [1, 2, 1, 2, 1, 2]) % 10 === Number(code[8]),
    alone: [/[A-Z][A-Z9]\d{7}/, AMBIGUOUS],
    samples: ['AB1234563'],
    mistyped: 'AB1234567',
  },
  {
    name: 'medicare-mbi-us',
    type: 'HEALTH_ID',
    is: 'A US Medicare beneficiary identifier',
    pattern: new RegExp(String.raw`[1-9](?:[${MBI_LETTER}][${MBI_LETTER}\d]\d[ -]?){2}[${MBI_LETTER}]{2}\d{2}`),
    words: ['medicare', 'mbi', 'beneficiary'],
    alone: [/\d[A-Z]\w\d-[A-Z]\w\d-[A-Z]{2}\d\d/, 0.8],
    samples: ['1EG4-TE5-MK73', '1EG4TE5MK73'],
  },
  {
    name: 'ndc-us',
    type: 'DRUG_CODE',
    is: 'A US national drug code',
    pattern: /\d{4,6}-\d{3,4}-\d{1,2}|\d{11,12}/,
    words: ['ndc', 'drug code'],
    samples: ['0002-3227-30', '000002-3227-30'],
  },
  {
    name: 'nhs-number-uk',
    type: 'HEALTH_ID',
    is: 'An NHS number',
    pattern: /\d{3}~?\d{3}~?\d{4}/,
    words: ['nhs'],
    checksum: (code) => weightedSum(code, descending(10, 1)) % 11 === 0,
    samples: ['943 476 5919', '9434765919'],
    mistyped: '943 476 5918',
  },
  {
    name: 'medicare-au',
    type: 'HEALTH_ID',
    is: 'An Australian Medicare card number',
    pattern: /[2-6]\d{3} ?\d{5} ?\d(?:[ /-]?\d)?/,
    words: ['medicare'],
    checksum: (code) => weightedSum(code, [1, 3, 7, 9, 1, 3, 7, 9]) % 10 === Number(code[8]),
    samples: ['2123 45670 1'],
    mistyped: '2123 45671 1',
  },
]);

/** Each hospital and insurer has a format of its own, so only the label tells. */
function codeAfter(label: string): RegExp {
  const naming = String.raw`(?:[ _-]?(?:id|number|no\.?))?["' ]?[#:=-]{0,2}(?: ?is)?[ "']{0,3}`;
  return new RegExp(String.raw`\b(?:${label})${naming}(?<value>[a-z]{0,4}-?\d[\da-z-]{3,18}\d)`, 'i');
}

function isIssuerCode(value: string): boolean {
  return !/^(?:\D+)?(?:19|20)\d\d-(?:\d{4}|\d\d-\d\d)$/.test(value);
}

const ISSUER_CODE = {
  category: 'health',
  validate: isIssuerCode,
  notFollowedBy: WHOLE_WORD.notFollowedBy,
  confidence: 0.85,
} as const;

export const healthRules: readonly Rule[] = [
  {
    name: 'npi-us',
    type: 'NPI',
    category: 'health',
    description: 'A US national provider identifier. Without a word for one it is ambiguous.',
    pattern: /[12]\d{9}/,
    ...WHOLE_CODE,
    // The check digit is computed as if the issuer prefix 80840 came first.
    checksum: (digits) => luhn(`80840${digits}`),
    confidence: { bare: AMBIGUOUS, inContext: 0.95 },
    context: { words: ['npi', 'provider', 'prescriber', 'physician'], withinChars: 40 },
    examples: () => ({
      finds: [amid('Bill under NPI ', '1234567893', '.')],
      ambiguous: [amid('Order ', '1234567893', ' has shipped.')],
      ignores: [
        { text: 'NPI 1234567890', because: 'wrong check digit' },
        { text: 'NPI 12345678931', because: 'part of a longer number' },
      ],
    }),
  },
  {
    name: 'icd-10-code',
    type: 'ICD10_CODE',
    category: 'health',
    description: 'An ICD-10 diagnosis code, near a word for a diagnosis.',
    pattern: /\b[A-Z]\d[\dAB](?:\.[\dA-Z]{1,4})?\b/,
    notFollowedBy: /[.-]\d/,
    confidence: { bare: 0, inContext: 0.8 },
    context: {
      words: ['icd', 'diagnosis', 'diagnoses', 'diagnosed', 'dx:', 'diagnose', 'diagnóstico'],
      withinChars: 60,
    },
    examples: () => ({
      finds: [amid('Diagnosis: type 2 diabetes (', 'E11.9', ').'), amid('ICD-10 ', 'S72.001A')],
      ignores: [{ text: 'See cell B12.', because: 'nothing calls it a diagnosis' }],
    }),
  },
  {
    ...ISSUER_CODE,
    name: 'medical-record-number',
    type: 'MEDICAL_RECORD',
    description: "A hospital's number for a patient, right after its name.",
    pattern: codeAfter('mrn|medical[ _-]?record|(?:patient|chart)[ _-]?(?:id|number|no)'),
    examples: () => ({
      finds: [amid('MRN: ', '00482913', '.'), amid('{"patient_id": "', 'PT-48291', '"}')],
      ignores: [{ text: 'Bring medical records from 2019-2024.', because: 'years' }],
    }),
  },
  {
    ...ISSUER_CODE,
    name: 'health-plan-member-id',
    type: 'HEALTH_ID',
    description: "A health insurer's number for a member, right after its name.",
    pattern: codeAfter(
      '(?:medicaid|health[ _-]?(?:plan|card|insurance)|insurance)(?:[ _-]?(?:member|subscriber|policy))?',
    ),
    examples: () => ({
      finds: [amid('Insurance member ID is ', 'XYZ123456789', '.')],
      ignores: [{ text: 'The insurance is 120000 a year.', because: 'an amount' }],
    }),
    validate: (value, before) => isIssuerCode(value) && /(?:id|number|no|#)\W*(?:is )?$|medicaid/i.test(before),
  },
  ...labelled,
];
