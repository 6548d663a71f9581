import * as arCuit from 'stdnum/lib/cjs/ar/cuit';
import * as brCnpj from 'stdnum/lib/cjs/br/cnpj';
import * as brCpf from 'stdnum/lib/cjs/br/cpf';
import * as clRut from 'stdnum/lib/cjs/cl/rut';
import { AMBIGUOUS, identifiers } from '../identifier';
import { acceptedBy, descending, luhn } from '../support/checksums';
import { isDate, isMonthAndDay } from '../support/numbers';

/** One repeated digit passes Brazil's check digits, but is a placeholder that is never issued. */
function brazilian(validator: typeof brCpf): (code: string) => boolean {
  return (code) => !/^(.)\1+$/.test(code) && validator.validate(code).isValid;
}

function isCurp(code: string): boolean {
  const alphabet = '0123456789ABCDEFGHIJKLMNÑOPQRSTUVWXYZ';
  const sum = descending(18, 1).reduce((total, weight, at) => total + weight * alphabet.indexOf(code.charAt(at)), 0);
  return sum % 10 === 0;
}

/** A company's twelve characters count as if a space, worth 37, came first. */
function isCompanyRfc(code: string): boolean {
  const alphabet = '0123456789ABCDEFGHIJKLMN&OPQRSTUVWXYZ ';
  const sum = descending(13, 2).reduce(
    (total, weight, at) => total + weight * alphabet.indexOf(` ${code}`.charAt(at)),
    0,
  );
  return alphabet[(11 - (sum % 11)) % 11] === code[11];
}

/** In small letters, some names are also words of German, Spanish or Portuguese, or a function. */
function followsOrdinaryWord(value: string, before: string): boolean {
  return !/[ -]/.test(value) && /\b(?:[EeSsTt]in|[Nn]as)(?:\(| (?!is\b|no\b|number|#))\D*$/.test(before);
}

export const americasRules = identifiers('government_id', [
  {
    name: 'ein-us',
    type: 'EIN',
    is: 'A US employer identification number',
    pattern: /\d{2}~?\d{7}/,
    words: [
      'ein',
      'fein',
      'employer id',
      'employer identification',
      'tax id',
      'taxpayer id',
      'tax identification',
      'tin',
    ],
    validate: (code) => !/^(?:0[07-9]|1[7-9]|2[89]|49|69|7[089]|89|9[67])/.test(code),
    rejects: followsOrdinaryWord,
    alone: [/\d{2}-\d{7}/, AMBIGUOUS],
    samples: ['12-3456789', '123456789'],
  },
  {
    name: 'itin-us',
    type: 'ITIN',
    is: 'A US individual taxpayer identification number',
    pattern: /9\d{2}~?(?:5\d|6[0-5]|7\d|8[0-8]|9[0-24-9])~?\d{4}/,
    words: ['itin', 'taxpayer', 'tax id', 'tin'],
    alone: [/\d{3}-\d{2}-\d{4}/, 0.8],
    samples: ['912-70-1234', '912701234'],
  },
  {
    name: 'drivers-license',
    type: 'DRIVERS_LICENSE',
    is: "A driver's licence number in one of the shapes that US states and Canadian provinces use",
    pattern: /[a-z]{0,2}\d(?:[ -]?\d){5,13}/,
    words: [
      ...(["driver's license", 'drivers license', 'driver license', "driver's licence", 'drivers licence'] as const),
      ...['driver licence', 'driving licence', 'driving license', 'dl number', 'dl no', 'dl#'],
    ],
    validate: (code) => !isDate(code),
    samples: ['D1234567', 'S530-4607-5370', '123 456 789'],
  },
  {
    name: 'alien-number-us',
    type: 'NATIONAL_ID',
    is: 'A US alien registration number',
    pattern: /(?:a-?)?(?:\d{3}[ -]\d{3}[ -]\d{3}|\d{9})|a-?\d{7,8}/,
    words: ['alien registration', 'alien number', 'uscis', 'green card'],
    samples: ['A123456789', 'A-123-456-789', 'A1234567', '123-456-789'],
  },
  {
    name: 'sin-ca',
    type: 'SIN',
    is: 'A Canadian social insurance number',
    pattern: /\d{3}~?\d{3}~?\d{3}/,
    words: ['sin', 'social insurance', 'nas', 'assurance sociale'],
    validate: (code) => !code.endsWith('00000'),
    rejects: followsOrdinaryWord,
    checksum: luhn,
    alone: [/[1-79]\d\d[ -]\d{3}[ -]\d{3}/, AMBIGUOUS],
    samples: ['130 692 544', '046454286'],
    mistyped: '130 692 545',
  },
  {
    name: 'curp-mx',
    type: 'CURP',
    is: 'A Mexican CURP',
    pattern: /[a-z]{4}\d{6}[hmx][a-z]{5}[a-z\d]\d/,
    words: ['curp'],
    checksum: isCurp,
    alone: [/\w{4}\d{6}[hmx]\w{7}/i, 0.9],
    samples: ['HEGG560427MVZRRL04'],
    mistyped: 'HEGG560427MVZRRL05',
  },
  {
    // Numbers with a wrong check digit are in use, and this layout is telling enough without it.
    name: 'rfc-mx',
    type: 'RFC',
    is: "A Mexican person's RFC",
    pattern: /[a-zñ&]{4}[ -]?\d{6}[ -]?[a-z\d]{2}[\da]/,
    words: ['rfc', 'r.f.c.', 'registro federal'],
    validate: (code) => isMonthAndDay(code.slice(-7, -3)),
    alone: [/[A-Z][AEIOUX][A-Z]{2}\d{6}(?:[A-Z][A-Z\d]|\d[A-Z])[\dA]/, 0.7],
    samples: ['GODE561231GR8', 'GODE-561231-GR8'],
  },
  {
    name: 'rfc-mx-company',
    type: 'RFC',
    is: "A Mexican company's RFC",
    pattern: /[a-zñ&]{3}[ -]?\d{6}[ -]?[a-z\d]{2}[\da]/,
    words: ['rfc', 'r.f.c.', 'registro federal'],
    validate: (code) => isMonthAndDay(code.slice(-7, -3)),
    checksum: isCompanyRfc,
    labelsFromAfar: true,
    alone: [/[A-Z]{3}\d{6}(?:[A-Z][A-Z\d]|\d[A-Z])[\dA]/, 0.6],
    samples: ['MAB9307148T4', 'MAB-930714-8T4'],
    mistyped: 'MAB9307148T5',
  },
  {
    name: 'cpf-br',
    type: 'CPF',
    is: 'A Brazilian CPF',
    pattern: /\d{3}~?\d{3}~?\d{3}~?\d{2}/,
    words: ['cpf'],
    checksum: brazilian(brCpf),
    alone: [/\d{3}\.?\d{3}\.?\d{3}-\d{2}/, 0.9],
    samples: ['529.982.247-25', '52998224725'],
    mistyped: '529.982.247-26',
  },
  {
    name: 'cnpj-br',
    type: 'CNPJ',
    is: 'A Brazilian CNPJ, in digits or with letters',
    pattern: /\d{2}~?\d{3}~?\d{3}[/ ]?\d{4}~?\d{2}|[a-z\d]{2}\.[a-z\d]{3}\.[a-z\d]{3}\/[a-z\d]{4}-\d{2}/,
    words: ['cnpj'],
    checksum: brazilian(brCnpj),
    alone: [/\w\w\.?\w{3}\.?\w{3}\/\w{4}-\d{2}/, 0.9],
    samples: ['11.222.333/0001-81', '11222333000181', '12.ABC.345/01DE-35'],
    mistyped: '11.222.333/0001-82',
  },
  {
    name: 'rut-cl',
    type: 'NATIONAL_ID',
    is: 'A Chilean RUT',
    pattern: /\d{1,2}\.?\d{3}\.?\d{3}-[\dk]/,
    words: ['rut'],
    checksum: acceptedBy(clRut),
    alone: [/\d\.\d{3}\.\d{3}-[\dk]|\d\d\.\d{3}\.\d{3}-[\dk]/i, 0.8],
    samples: ['12.345.678-5'],
    mistyped: '12.345.678-K',
  },
  {
    name: 'cuit-ar',
    type: 'TAX_ID',
    is: 'An Argentine CUIT or CUIL',
    pattern: /(?:2[0347]|3[034]|5[015])~?\d{8}~?\d/,
    words: ['cuit', 'cuil'],
    checksum: acceptedBy(arCuit),
    samples: ['20-12345678-6', '55-00000001-2'],
    mistyped: '20-12345678-7',
  },
]);
