import { weightedSum } from '../support/checksums';

/** What each of the letters A to Z, or the digits from 0, is worth in an odd place of an Italian tax code. */
const ODD_PLACE = [1, 0, 5, 7, 9, 13, 15, 17, 19, 21, 2, 4, 18, 20, 11, 3, 6, 8, 12, 14, 16, 10, 22, 25, 24, 23];

export function isCodiceFiscale(code: string): boolean {
  const indexes = Array.from(code, (character) => parseInt(character, 36) - (character > '9' ? 10 : 0));
  const sum = indexes.slice(0, 15).reduce((total, index, at) => total + (at % 2 ? index : (ODD_PLACE[index] ?? 0)), 0);
  return sum % 26 === indexes[15];
}

/** A 2 is put in front for people born from 2000. */
export function isBelgianNumber(code: string): boolean {
  return ['', '2'].some((century) => 97 - (Number(century + code.slice(0, 9)) % 97) === Number(code.slice(9)));
}

export function isPpsn(code: string): boolean {
  const letters = 'WABCDEFGHIJKLMNOPQRSTUV';
  const extra = Math.max(0, letters.indexOf(code[8] ?? 'W'));
  return letters[(weightedSum(code, [8, 7, 6, 5, 4, 3, 2]) + 9 * extra) % 23] === code[7];
}

export function isNorwegianNumber(code: string): boolean {
  return weightedSum(code, [5, 4, 3, 2, 7, 6, 5, 4, 3, 2, 1]) % 11 === 0;
}
