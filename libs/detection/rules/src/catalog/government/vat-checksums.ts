import * as atUid from 'stdnum/lib/cjs/at/uid';
import * as cyVat from 'stdnum/lib/cjs/cy/vat';
import * as deVat from 'stdnum/lib/cjs/de/vat';
import * as dkCvr from 'stdnum/lib/cjs/dk/cvr';
import * as eeKmkr from 'stdnum/lib/cjs/ee/kmkr';
import * as esDni from 'stdnum/lib/cjs/es/dni';
import * as esNie from 'stdnum/lib/cjs/es/nie';
import * as fiAlv from 'stdnum/lib/cjs/fi/alv';
import * as grVat from 'stdnum/lib/cjs/gr/vat';
import * as hrOib from 'stdnum/lib/cjs/hr/oib';
import * as huAnum from 'stdnum/lib/cjs/hu/anum';
import * as luTva from 'stdnum/lib/cjs/lu/tva';
import * as mtVat from 'stdnum/lib/cjs/mt/vat';
import * as nlBtw from 'stdnum/lib/cjs/nl/btw';
import * as plNip from 'stdnum/lib/cjs/pl/nip';
import * as seVat from 'stdnum/lib/cjs/se/vat';
import { acceptedBy, descending, luhn, weightedSum } from '../support/checksums';
import { isPpsn } from './europe-checksums';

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
  if (/^[\dKLMXYZ]/.test(number)) return acceptedBy(esDni, esNie)(number.replace(/^[KLM]/, '0'));
  const last = number.charAt(8).replace(/[A-J]/, (letter) => String('JABCDEFGHI'.indexOf(letter)));
  return /\d/.test(last) && luhn(number.slice(1, 8) + last);
}

/** A key, then the company's SIREN. Numbers of Monaco open with 000 and are no SIREN. A key with letters is not checked. */
function isFrench(number: string): boolean {
  const [key, siren] = [number.slice(0, 2), number.slice(2)];
  return (siren.startsWith('000') || luhn(siren)) && (/\D/.test(key) || Number(`${siren}12`) % 97 === Number(key));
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
  AT: acceptedBy(atUid),
  BE: (number) => /^[01]?\d{9}$/.test(number) && (Number(number.slice(0, -2)) + Number(number.slice(-2))) % 97 === 0,
  BG: isBulgarian,
  CY: acceptedBy(cyVat),
  CZ: isCzech,
  DE: acceptedBy(deVat),
  DK: acceptedBy(dkCvr),
  EE: acceptedBy(eeKmkr),
  EL: acceptedBy(grVat),
  ES: isSpanish,
  FI: acceptedBy(fiAlv),
  FR: isFrench,
  GB: isBritish,
  HR: acceptedBy(hrOib),
  HU: acceptedBy(huAnum),
  // The old form has a letter in second place, and its first digit belongs at the end.
  IE: (number) => isPpsn(number.replace(/^(\d)[A-Z](\d{5})/, (_, first: string, rest: string) => `0${rest}${first}`)),
  IT: (number) => number.length === 11 && luhn(number),
  LT: (number) => [9, 12].includes(number.length) && hasRisingWeights(number, 9),
  LU: acceptedBy(luTva),
  LV: isLatvian,
  MT: acceptedBy(mtVat),
  NL: acceptedBy(nlBtw),
  PL: acceptedBy(plNip),
  PT: (number) => endsInRemainder(number, descending(9, 2), -1),
  RO: (number) => endsInRemainder(number.padStart(10, '0'), [7, 5, 3, 2, 1, 7, 5, 3, 2], -1),
  SE: acceptedBy(seVat),
  SI: (number) => weightedSum(number, descending(8, 2)) % 11 > 0 && endsInRemainder(number, descending(8, 2), -1),
  SK: isBirthNumber,
  XI: isBritish,
};

/** Takes the letters and digits alone, in capitals, with the country's two first. */
export function hasVatCheckDigits(code: string): boolean {
  return CHECKS[code.slice(0, 2)]?.(code.slice(2)) ?? false;
}
