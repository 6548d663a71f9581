import type { Rule } from '../rule';
import { amid } from './support/samples';

const POSTAL_CODE = { type: 'POSTAL_CODE', category: 'contact', confidence: 0.7 } as const;

const STATES =
  'A[KLRZ]|C[AOT]|D[CE]|FL|GA|HI|I[ADLN]|K[SY]|LA|M[ADEINOST]|N[CDEHJMVY]|O[HKR]|P[AR]|RI|S[CD]|T[NX]|UT|V[AT]|W[AIVY]';

export const postalCodeRules: readonly Rule[] = [
  {
    ...POSTAL_CODE,
    name: 'postal-code-us',
    description: "A US ZIP code, after a town and its state's abbreviation.",
    pattern: new RegExp(String.raw`[a-zA-Z], ?(?:${STATES}),? {1,2}(?<value>\d{5}(?:-\d{4})?)\b`),
    examples: () => ({
      finds: [amid('Springfield, IL ', '62704-1234', '.')],
      ignores: [{ text: 'ticket ID 62704', because: 'no address' }],
    }),
  },
  {
    ...POSTAL_CODE,
    name: 'postal-code-uk',
    description: 'A UK postcode.',
    pattern: /\b[A-PR-UWYZ][A-HK-Y]?\d[A-Z\d]? \d[ABD-HJLNP-UW-Z]{2}\b/,
    validate: (value) => !/(?:[GT]B|TH|ST|ND|RD)$/.test(value),
    examples: () => ({
      finds: [amid('London ', 'SW1A 2AA', '.')],
      ignores: [{ text: 'an M2 8GB laptop', because: 'a size' }],
    }),
  },
  {
    ...POSTAL_CODE,
    name: 'postal-code-ca',
    description: 'A Canadian postal code.',
    pattern: /\b[ABCEGHJ-NPRSTVXY]\d[ABCEGHJ-NPRSTV-Z][ -]\d[ABCEGHJ-NPRSTV-Z]\d\b/,
    examples: () => ({
      finds: [amid('Ottawa ON ', 'K1A 0B1', '.')],
      ignores: [{ text: 'colour #A1B2C3', because: 'a colour' }],
    }),
  },
  {
    ...POSTAL_CODE,
    name: 'postal-code-labelled',
    description: "Any country's numeric postal code, right after its name.",
    pattern:
      /(?:\b(?:zip(?:[ _-]?code)?|post(?:al)?[ _-]?code|plz|code postal|código postal|cep)|〒|邮编|우편번호)(?: is)?["':= ]{0,4}(?<value>\d{5}-\d{3,4}|\d{3}-\d{4}|\d{4,6})\b/i,
    examples: () => ({
      finds: [amid('ZIP code: ', '94103'), amid('〒', '100-0001', ' 東京都')],
      ignores: [{ text: 'unzip 20260312.zip', because: 'a command' }],
    }),
  },
];
