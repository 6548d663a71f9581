// A number is checked by stdnum wherever that gives the same answers. The other checksums are written out, because
// stdnum lacks the number, gets it wrong, or also rejects on dates and ranges that the rules leave open.
import type { Validator } from 'stdnum/lib/cjs/types';

/** The digits of a value, without whatever sets them apart. */
export function digitsOf(value: string): string {
  return value.replace(/\D/g, '');
}

/** The letters and digits of a value, in capitals. */
export function compact(value: string): string {
  return value.replace(/[^a-z\d]/gi, '').toUpperCase();
}

/** The sum of the leading characters, each times its weight. A character counts as its distance from `0`. */
export function weightedSum(characters: string, weights: readonly number[]): number {
  return weights.reduce((sum, weight, at) => sum + weight * (characters.charCodeAt(at) - 48), 0);
}

/** The weights `from`, `from - 1` and so on down to `to`. */
export function descending(from: number, to: number): number[] {
  return Array.from({ length: from - to + 1 }, (_, at) => from - at);
}

/** This runs on every card-like number, and stdnum's takes 3.5 times as long. */
export function luhn(value: string): boolean {
  const digits = digitsOf(value);
  let sum = 0;
  for (let place = 0; place < digits.length; place += 1) {
    const term = (digits.charCodeAt(digits.length - 1 - place) - 48) << (place % 2);
    sum += term > 9 ? term - 9 : term;
  }
  return sum % 10 === 0;
}

/**
 * A checksum from stdnum's validators, any of which may accept the code. Import each validator by its own path, since
 * the whole of stdnum is slow to load.
 */
export function acceptedBy(...validators: Pick<Validator, 'validate'>[]): (code: string) => boolean {
  return (code) => validators.some(({ validate }) => validate(code).isValid);
}
