import { randomUUID } from 'node:crypto';
import { splitsPair } from '@sallyport/detection/text';
import { isExactNumber, stringifyExact } from './exact-json';

/** Stands for a long string while the rest is written. No sender can guess it. */
const MARK = `string-${randomUUID()}`;

/**
 * What `stringifyExact` gives, in pieces, so that a caller can pause between them. Strings of over `length` units are
 * cut up. The value has been read whole once the first piece is given, and may then change.
 */
export function* jsonPieces(value: unknown, length = 8192): Generator<string> {
  const strings: string[] = [];
  const outline = stringifyExact(value, (_key, member) =>
    typeof member === 'string' && member.length > length && !isExactNumber(member) && strings.push(member)
      ? MARK
      : member,
  );
  for (const [index, between] of outline.split(MARK).entries()) {
    yield between;
    const text = strings[index] ?? '';
    for (let start = 0, end = length; start < text.length; start = end, end += length) {
      if (splitsPair(text, end)) end += 1;
      yield JSON.stringify(text.slice(start, end)).slice(1, -1);
    }
  }
}
