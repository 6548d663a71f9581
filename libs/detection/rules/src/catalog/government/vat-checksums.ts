import { descending, luhn, mod11And10, mod97, weightedSum } from '../support/checksums';
import { isBsn, isDni, isPpsn, ODD_PLACE } from './europe-checksums';

type Check = (number: string) => boolean;

/** The weights take in the check digits, so that the whole sum divides evenly. */
function divides(modulus: number, weights: readonly number[]): Check {
  return (number) => number.length === weights.length && weightedSum(number, weights) % modulus === 0;
}

/** The last digit is a remainder by 11, where 10 is written as 0. */
function endsInRemainder(number: string, weights: readonly number[], sign = 1): boolean {
  const remainder = ((sign * weightedSum(number, weights)) % 11) + 11;
  return number.length === weights.length + 1 && (remainder % 11) % 10 === Number(number.at(-1));
}

/** The weights count up from 1, or from 3 if that leaves a remainder of 10, and start again after `highest`. */
function hasRisingWeights(number: string, highest: number): boolean {
  const from = (first: number): number[] => Array.from(number.slice(1), (_, at) => ((first + at - 1) % highest) + 1);
  return endsInRemainder(number, from(weightedSum(number, from(1)) % 11 === 10 ? 3 : 1));
}

/** A company has nine digits. A citizen, a foreigner and any other body have ten, each with weights of their own. */
function isBulgarian(number: string): boolean {
  if (number.length === 9) return hasRisingWeights(number, 10);
  return (
    endsInRemainder(number, [2, 4, 8, 5, 10, 9, 7, 3, 6]) ||
    divides(10, [21, 19, 17, 13, 11, 9, 7, 3, 1, -1])(number) ||
    divides(11, [4, 3, 2, 7, 6, 5, 4, 3, 2, 1])(number)
  );
}

function isCypriot(number: string): boolean {
  const values = Array.from(number.slice(0, 8), (digit, at) => (at % 2 ? Number(digit) : ODD_PLACE[Number(digit)]));
  return values.reduce((sum: number, value = 0) => sum + value, 0) % 26 === number.charCodeAt(8) - 65;
}

/** A company has eight digits. A person uses a birth number, or one of nine digits, which is not checked. */
function isCzech(number: string): boolean {
  if (number.length === 8) return (11 - (weightedSum(number, descending(8, 2)) % 11)) % 10 === Number(number[7]);
  return number.length === 9 || isBirthNumber(number);
}

function isBirthNumber(number: string): boolean {
  return number.length === 10 && (Number(number.slice(0, 9)) % 11) % 10 === Number(number[9]);
}

/** A person uses a DNI. A company's number ends in a Luhn digit, or in the letter at that place. */
function isSpanish(number: string): boolean {
  if (/^[\dKLMXYZ]/.test(number)) return isDni(number.replace(/^[KLM]/, '0'));
  const last = number.charAt(8).replace(/[A-J]/, (letter) => String('JABCDEFGHI'.indexOf(letter)));
  return /\d/.test(last) && luhn(number.slice(1, 8) + last);
}

/** A key, then the company's SIREN. Numbers of Monaco open with 000 and are no SIREN. A key with letters is not checked. */
function isFrench(number: string): boolean {
  const [key, siren] = [number.slice(0, 2), number.slice(2)];
  return (siren.startsWith('000') || luhn(siren)) && (/\D/.test(key) || mod97(`${siren}12`) === Number(key));
}

/** Newer series are shifted by 55. A branch adds three digits. */
function isBritish(number: string): boolean {
  return (
    /^\d{9}(?:\d{3})?$/.test(number) && [0, 42, 55].includes(weightedSum(number, [...descending(8, 2), 10, 1]) % 97)
  );
}

/** A person's code opens with a day of the month or with 32, and a company's with a higher digit. */
function isLatvian(number: string): boolean {
  if (number.length !== 11) return false;
  if (number >= '4') return weightedSum(number, [9, 1, 4, 8, 3, 10, 2, 5, 7, 6, 1]) % 11 === 3;
  return endsInRemainder(`1${number}`, [1, 10, 5, 8, 4, 2, 1, 6, 3, 7, 9]);
}

const CHECKS: Readonly<Record<string, Check>> = {
  // Luhn's sum plus 4, in which the digit before the check digit is not doubled.
  AT: (number) => luhn(`40${number.slice(1, 8)}0${number.slice(8)}`),
  BE: (number) => /^[01]?\d{9}$/.test(number) && (Number(number.slice(0, -2)) + Number(number.slice(-2))) % 97 === 0,
  BG: isBulgarian,
  CY: isCypriot,
  CZ: isCzech,
  DE: (number) => number.length === 9 && mod11And10(number),
  DK: divides(11, [2, 7, 6, 5, 4, 3, 2, 1]),
  EE: divides(10, [3, 7, 1, 3, 7, 1, 3, 7, 1]),
  EL: (number) => endsInRemainder(number.padStart(9, '0'), [256, 128, 64, 32, 16, 8, 4, 2]),
  ES: isSpanish,
  FI: divides(11, [7, 9, 10, 5, 8, 4, 2, 1]),
  FR: isFrench,
  GB: isBritish,
  HR: (number) => number.length === 11 && mod11And10(number),
  HU: divides(10, [9, 7, 3, 1, 9, 7, 3, 1]),
  // The old form has a letter in second place, and its first digit belongs at the end.
  IE: (number) => isPpsn(number.replace(/^(\d)[A-Z](\d{5})/, (_, first: string, rest: string) => `0${rest}${first}`)),
  IT: (number) => number.length === 11 && luhn(number),
  LT: (number) => [9, 12].includes(number.length) && hasRisingWeights(number, 9),
  LU: (number) => number.length === 8 && Number(number.slice(0, 6)) % 89 === Number(number.slice(6)),
  LV: isLatvian,
  MT: divides(37, [3, 4, 6, 7, 8, 9, 10, 1]),
  // A sole trader's number is checked as a whole, with the country's letters.
  NL: (number) => isBsn(number) || mod97(`NL${number}`) === 1,
  PL: divides(11, [6, 5, 7, 2, 3, 4, 5, 6, 7, -1]),
  PT: (number) => endsInRemainder(number, descending(9, 2), -1),
  RO: (number) => endsInRemainder(number.padStart(10, '0'), [7, 5, 3, 2, 1, 7, 5, 3, 2], -1),
  SE: (number) => /^\d{10}01$/.test(number) && luhn(number.slice(0, 10)),
  SI: (number) => weightedSum(number, descending(8, 2)) % 11 > 0 && endsInRemainder(number, descending(8, 2), -1),
  SK: isBirthNumber,
  XI: isBritish,
};

/** Takes the letters and digits alone, in capitals, with the country's two first. */
export function hasVatCheckDigits(code: string): boolean {
  return CHECKS[code.slice(0, 2)]?.(code.slice(2)) ?? false;
}
