import {
  ASCII_SPACE,
  ASCII_WORD,
  type CharSet,
  complement,
  DIGITS,
  inAnyCase,
  LAST_CODE_POINT,
  SPACE,
  unicodeWord,
  union,
} from './char-sets';
import type { Cursor } from './syntax';

const CONTROLS: Record<string, number> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13 };

function namedSet(letter: string, ascii: boolean): CharSet {
  if (letter === 'd') return DIGITS;
  if (letter === 's') return ascii ? ASCII_SPACE : SPACE;
  return ascii ? ASCII_WORD : unicodeWord();
}

/** Parses one character, which may be escaped, or one class such as `\d`. */
function member(cursor: Cursor, flags: string): number | CharSet {
  const start = cursor.at;
  if (!cursor.eat('\\')) return cursor.next().codePointAt(0) ?? 0;
  const [named] = cursor.match(/^[dsw]/i) ?? [];
  if (named) {
    const set = namedSet(named.toLowerCase(), flags.includes('a'));
    return named === named.toLowerCase() ? set : complement(set);
  }
  const [octal] = cursor.match(/^[0-7]{1,3}/) ?? [];
  if (octal) return parseInt(octal, 8);
  const [hex] = cursor.match(/^(?:x[\dA-Fa-f]{2}|u[\dA-Fa-f]{4}|U[\dA-Fa-f]{8})/) ?? [];
  if (hex && parseInt(hex.slice(1), 16) <= LAST_CODE_POINT) return parseInt(hex.slice(1), 16);
  if (hex || cursor.isAtEnd) cursor.fail('bad escape', start);
  const escaped = cursor.next();
  if (escaped === 'N') cursor.fail('\\N{...} is not supported; write \\uXXXX instead', start);
  return (
    CONTROLS[escaped] ??
    (/[A-Za-z\d]/.test(escaped) ? cursor.fail(`bad escape \\${escaped}`, start) : (escaped.codePointAt(0) ?? 0))
  );
}

function cased(set: CharSet, flags: string): CharSet {
  return flags.includes('i') ? inAnyCase(set) : set;
}

export function parseCharacter(cursor: Cursor, flags: string): CharSet {
  const found = member(cursor, flags);
  return typeof found === 'number' ? cased([[found, found]], flags) : found;
}

/** Parses a character class, starting after its `[`. */
export function parseClass(cursor: Cursor, flags: string): CharSet {
  const start = cursor.at - 1;
  const negated = cursor.eat('^');
  const ranges: [number, number][] = [];
  const named: CharSet[] = [];
  do {
    const at = cursor.at;
    if (cursor.isAtEnd) cursor.fail('unterminated character set', start);
    const first = member(cursor, flags);
    const last = cursor.match(/^-(?=[^\]])/) ? member(cursor, flags) : first;
    if (typeof first === 'number' && typeof last === 'number' && first <= last) ranges.push([first, last]);
    else if (typeof first !== 'number' && first === last) named.push(first);
    else cursor.fail('bad character range', at);
  } while (!cursor.eat(']'));
  const set = union(cased(union(ranges), flags), ...named);
  return negated ? complement(set) : set;
}
