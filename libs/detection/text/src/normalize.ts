import { CodePointKind, foldedForm, kindOf } from './fold';
import { foldLookAlikes, isLookAlike } from './look-alikes';
import { MappedText, Rewriter } from './mapped-text';
import { codePointBefore, widthOf } from './span';

const NOT_PLAIN = /[^\t\n\r -~]/;
const PRINTABLE_RUN = /[ -~]+/y;
const LETTER = /\p{L}$/u;
/** Marks that no script needs once accents are composed: underlines, strike-throughs, key caps and the like. */
const DECORATION = /[\u0300-\u036f]|[\u1ab0-\u1aff]|[\u1dc0-\u1dff]|[\u20d0-\u20ff]|[\ufe20-\ufe2f]|[\u0483-\u0489]/g;
/** Composing sorts a letter's marks, in quadratic time. Unicode's stream-safe format stops at this many. */
const MOST_MARKS = 30;

/**
 * The form of a text that rules read: NFKC, without invisible characters or decorative marks, and with look-alike
 * letters, digits, dashes, quotes and spaces folded to ASCII. It is well formed even if the original is not.
 */
export function normalize(original: string): MappedText {
  const first = original.search(NOT_PLAIN);
  if (first < 0) return new MappedText(original);

  const rewriter = new Rewriter(original);
  for (let at = Math.max(0, first - 1); at < original.length;) {
    // Skip printable ASCII up to its last character, which may have combining marks after it.
    PRINTABLE_RUN.lastIndex = at;
    if (isPrintableAscii(original.charCodeAt(at)) && PRINTABLE_RUN.test(original)) at = PRINTABLE_RUN.lastIndex - 1;
    at = rewriteNext(original, at, rewriter);
  }
  return rewriter.finish(foldLookAlikes);
}

/** How much of an unfinished text will normalise the same way whatever follows. */
export function stableLength(text: string): number {
  const lastIsHalf = (text.charCodeAt(text.length - 1) & 0xfc00) === 0xd800;
  let stable = lastIsHalf ? text.length - 1 : text.length;
  // The last letter could still get an accent, and it decides whether the look-alikes before it are folded.
  for (let isLast = true; stable > 0; isLast = false) {
    const baseEnd = skipBackOverAttached(text, stable);
    if (baseEnd === 0) return 0;
    const base = codePointBefore(text, baseEnd);
    const folded = foldedForm(base);
    if (isLast && !LETTER.test(folded)) return baseEnd;
    if (!isLast && !isLookAlike(folded.replace(DECORATION, '').slice(-1))) break;
    stable = baseEnd - widthOf(base);
  }
  return stable;
}

/** The text with a space for each invisible character, since a reader may take one for a gap between words. */
export function invisiblesAsSpaces(text: string): string {
  if (!NOT_PLAIN.test(text)) return text;
  return text.replace(/[\u200b\u200c\u2060-\u2064\ufeff\u180e\u3164\uffa0\0]/g, ' ');
}

/** The text with a space for each raised digit, which normalising would join to the number that it follows. */
export function footnotesAsSpaces(text: string): string {
  return text.replace(/[¹²³⁰⁴-⁹]/g, ' ');
}

/** Rewrites the character at an offset along with any marks on it, and returns the offset after them. */
function rewriteNext(text: string, start: number, rewriter: Rewriter): number {
  const base = text.codePointAt(start) ?? 0;
  const kind = kindOf(base);
  if (kind === CodePointKind.Dropped) {
    const end = skipDropped(text, start);
    rewriter.replace(start, end, '');
    return end;
  }

  let end = start + widthOf(base);
  let marks = '';
  for (let at = skipDropped(text, end); at < text.length && marks.length < MOST_MARKS; at = skipDropped(text, end)) {
    const mark = text.codePointAt(at) ?? 0;
    if (kindOf(mark) !== CodePointKind.Combining || (!marks && !LETTER.test(foldedForm(base)))) break;
    marks += foldedForm(mark);
    end = at + widthOf(mark);
  }
  if (kind === CodePointKind.Kept && !marks) return end;

  const composed = marks ? (foldedForm(base) + marks).normalize('NFC') : foldedForm(base);
  const folded = composed.replace(DECORATION, '');
  if (folded !== text.slice(start, end)) rewriter.replace(start, end, folded);
  return end;
}

function isPrintableAscii(unit: number): boolean {
  return unit >= 0x20 && unit < 0x7f;
}

function skipDropped(text: string, from: number): number {
  let at = from;
  while (at < text.length) {
    const codePoint = text.codePointAt(at) ?? 0;
    if (kindOf(codePoint) !== CodePointKind.Dropped) break;
    at += widthOf(codePoint);
  }
  return at;
}

function skipBackOverAttached(text: string, from: number): number {
  let at = from;
  while (at > 0) {
    const codePoint = codePointBefore(text, at);
    const kind = kindOf(codePoint);
    if (kind !== CodePointKind.Dropped && kind !== CodePointKind.Combining) break;
    at -= widthOf(codePoint);
  }
  return at;
}
