import { z } from 'zod';

/** Text bound for a database column, which can hold neither a NUL nor half a surrogate pair. */
export function storedText(maxLength: number): z.ZodString {
  return z
    .string()
    .max(maxLength)
    .refine((text) => text.isWellFormed() && !text.includes('\0'), 'must be valid Unicode with no NUL character');
}

export const name = storedText(200).trim().min(1);
export const description = storedText(2000);
export const id = storedText(200).trim().min(1);
export const count = z
  .int()
  .min(0)
  .max(2 ** 31 - 1);

/** An HTTP or HTTPS URL. `credentialField` names the field that takes a password, which the URL must not contain. */
export function httpUrl(credentialField: string): z.ZodString {
  return storedText(2000)
    .trim()
    .refine((text) => /^https?:\/\//i.test(text) && URL.canParse(text), {
      error: 'must be an http or https URL',
      abort: true,
    })
    .refine(
      (text) => !new URL(text).username && !new URL(text).password,
      `must hold no user name or password; use ${credentialField}`,
    );
}

/** In a list up to this long, every bad item is reported. */
const SHORT_LIST = 32;

/** A long list is checked only up to its first bad item, since describing a million of them would take seconds. */
export function list<T>(item: z.ZodType<T>, { min = 0, max = Infinity } = {}): z.ZodType<T[]> {
  const cut = (value: unknown): unknown => {
    if (!Array.isArray(value) || value.length <= SHORT_LIST) return value;
    const end = value.findIndex((each, index) => index >= max || !item.safeParse(each).success);
    return end < 0 ? value : value.slice(0, end + 1);
  };
  const atLeast = min > 0 ? z.array(item).min(min) : z.array(item);
  return z.preprocess(cut, max < Infinity ? atLeast.max(max) : atLeast);
}

/** A list from which duplicates are removed. */
export function setOf<T>(item: z.ZodType<T>, max = 1000, min = 0): z.ZodType<T[]> {
  return list(item, { min, max }).overwrite((items) => [...new Set(items)]);
}

/** Like `list`, but for an object with arbitrary keys. */
export function dictionary<T>(item: z.ZodType<T>): z.ZodType<Record<string, T>> {
  const cut = (value: unknown): unknown => {
    const entries = typeof value === 'object' && value !== null && !Array.isArray(value) ? Object.entries(value) : [];
    const bad = entries.length > SHORT_LIST ? entries.find(([, each]) => !item.safeParse(each).success) : undefined;
    return bad ? Object.fromEntries([bad]) : value;
  };
  return z.preprocess(cut, z.record(z.string(), item));
}

/** One of the given words, in any letter case. */
export function word<const Words extends readonly string[]>(words: Words): z.ZodType<Words[number]> {
  const byLowerCase = new Map(words.map((each) => [each.toLowerCase(), each]));
  const known = (value: unknown): unknown =>
    typeof value === 'string' ? (byLowerCase.get(value.trim().toLowerCase()) ?? value) : value;
  return z.preprocess(known, z.enum(words));
}

const isoInstant = z.union([z.iso.datetime({ offset: true, local: true }), z.iso.date()]);

/** A date or a time, in UTC unless it names an offset. It comes out as `toISOString` writes it. */
export const instant = z
  .string()
  .trim()
  // A query string turns the plus of an offset into a space.
  .overwrite((text) =>
    text
      .toUpperCase()
      .replace(/^(.{10}) /, '$1T')
      .replace(/ (?=\d\d:\d\d$)/, '+'),
  )
  .refine(
    (text) => isoInstant.safeParse(text).success && /^[1-8]/.test(text),
    'must be a date or time such as 2030-01-31 or 2030-01-31T09:00:00Z',
  )
  .transform((text) => new Date(/T[\d:.]+$/.test(text) ? `${text}Z` : text).toISOString());

/** A whole number in a query string. */
export function queryNumber(min: number, max: number): z.ZodType<number> {
  return z.preprocess(
    (value) => (typeof value === 'string' && /^\d+$/.test(value) ? Number(value) : value),
    z.int().min(min).max(max),
  );
}

/**
 * Drops the read-only fields that a GET adds, before validating. Other unknown fields are still refused, since a
 * misspelt one would silently do nothing.
 */
export function ignoring<T>(readOnly: readonly string[], schema: z.ZodType<T>): z.ZodType<T> {
  return z.preprocess((value) => {
    if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
    return Object.fromEntries(Object.entries(value).filter(([key]) => !readOnly.includes(key)));
  }, schema);
}
