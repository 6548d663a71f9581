import { createHash } from 'node:crypto';

export const DIGITS = '0123456789';
export const HEX = `${DIGITS}abcdef`;
export const CAPITALS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ';
export const LETTERS = CAPITALS + CAPITALS.toLowerCase();

/** Random-looking characters that are the same on every run, so that no example has to store a secret's likeness. */
export function sample(length: number, alphabet = LETTERS + DIGITS): string {
  const bytes = createHash('shake256', { outputLength: length }).update(`${length}${alphabet}`).digest();
  return Array.from(bytes, (byte) => alphabet.charAt(byte % alphabet.length)).join('');
}

/** An example whose hit is the part in the middle. */
export function amid(before: string, match: string, after = ''): { text: string; match: string } {
  return { text: before + match + after, match };
}
