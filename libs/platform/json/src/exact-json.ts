import { randomUUID } from 'node:crypto';
import { applyEdits, type Edit } from '@sallyport/detection/text';
import { scalarsOf } from './json-scan';

/**
 * A number that a double would round is held as a string with this prefix, which no sender can guess. That leaves the
 * work to the native parser: lossless-json's takes 27 times as long on a 4 MiB text with one 64-bit seed beside it.
 */
const MARK = `number-${randomUUID()}:`;
const MARKED = new RegExp(`"${MARK}([^"]*)"`, 'g');
/** More digits than a double holds, or an exponent that may be out of its range. */
const LONG = /\d[\d.]{15}|\d[eE][+-]?\d{3,}(?![\w"-])/;
const NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?(e[+-]?\d+)?$/i;

/** Whether `JSON.parse` may lose digits of this text. */
export function hasLongNumbers(json: string): boolean {
  return LONG.test(json);
}

/** As `JSON.parse`, but `stringifyExact` gives every number back digit for digit. */
export function parseExact(json: string): unknown {
  if (!hasLongNumbers(json)) return JSON.parse(json);
  const marks: Edit[] = [];
  for (const scalar of scalarsOf(json)) {
    const digits = scalar.quoted ? '' : json.slice(scalar.start, scalar.end);
    if (LONG.test(digits) && NUMBER.test(digits) && String(Number(digits)) !== digits)
      marks.push({ ...scalar, replacement: `"${MARK}${digits}"` });
  }
  // The original is parsed first, since quoting a number that stands as a key would turn invalid JSON into valid JSON.
  const rounded: unknown = JSON.parse(json);
  return marks.length > 0 ? JSON.parse(applyEdits(json, marks).text) : rounded;
}

export function stringifyExact(value: unknown, replacer?: (key: string, member: unknown) => unknown): string {
  const json = JSON.stringify(value, replacer);
  return json.includes(MARK) ? json.replace(MARKED, '$1') : json;
}

/** A deep copy of a value from `parseExact`. */
export function cloneJson<Value>(value: Value): Value {
  return structuredClone(value);
}

/** Whether a value from `parseExact` stands for a number. Such a value must only ever leave through `stringifyExact`. */
export function isExactNumber(value: unknown): boolean {
  return typeof value === 'string' && value.startsWith(MARK);
}

/** The double that is nearest to such a number. */
export function roundedNumber(text: string): number {
  return Number(text.slice(MARK.length));
}
