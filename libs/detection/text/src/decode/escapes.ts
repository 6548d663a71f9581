import { decodeHTMLStrict } from 'entities/decode';

import { applyEdits, type Edit } from '../edits';
import type { MappedText } from '../mapped-text';

export type EscapeEncoding = 'percent' | 'html' | 'json';

/** A run of adjacent escapes, and the text that they stand for. */
export interface EscapeRun extends Edit {
  encoding: EscapeEncoding;
}

export interface Unescaped {
  /** The whole text, with each run of escapes replaced where it stands. */
  mapped: MappedText;
  runs: EscapeRun[];
}

// Byte escapes match at most 64 at a time, to keep the regex engine's stack small. Longer runs are joined afterwards.
const ESCAPE =
  /(?:%[\da-fA-F]{2}){1,64}|(?:\\x[\da-fA-F]{2}){1,64}|\\u[\da-fA-F]{4}|\\["\\/bfnrt]|&#\d{1,32};?|&#[xX][\da-fA-F]{1,32};?|&[a-zA-Z][a-zA-Z\d]{1,31};/g;
const OPEN_ESCAPE = /(?:%[\da-fA-F]?|\\(?:x[\da-fA-F]?|u[\da-fA-F]{0,3})?|&#?[a-zA-Z\d]{0,33})$/;
const LONGEST_OPEN_ESCAPE = 35;
const JSON_LETTERS: Readonly<Record<string, string>> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' };
const ENCODING_BY_LEAD: Readonly<Record<string, EscapeEncoding>> = { '%': 'percent', '&': 'html' };

/** Undoes one layer of percent, HTML and JSON escapes. A value that merely sits beside one keeps its own span. */
export function unescapeText(text: string): Unescaped {
  const runs = escapeRuns(text);
  return { mapped: applyEdits(text, runs), runs };
}

/** The length of an unfinished text, less any trailing escape or run of escapes that more text could extend. */
export function lengthBeforeOpenEscapes(text: string): number {
  const open = OPEN_ESCAPE.exec(text.slice(-LONGEST_OPEN_ESCAPE))?.[0].length ?? 0;
  const end = text.length - open;
  const last = escapeRuns(text).findLast((run) => run.start < end);
  return last && last.end >= end ? last.start : end;
}

function escapeRuns(text: string): EscapeRun[] {
  const runs: EscapeRun[] = [];
  if (!text.includes('%') && !text.includes('\\') && !text.includes('&')) return runs;

  // A character's bytes may be spread over several matches, so they are decoded only when their run ends.
  let pendingHex = '';
  const flush = (): void => {
    const run = runs.at(-1);
    if (run && pendingHex) run.replacement += Buffer.from(pendingHex, 'hex').toString();
    pendingHex = '';
  };
  for (const { 0: escape, index: start } of text.matchAll(ESCAPE)) {
    const isBytes = escape.startsWith('%') || escape.startsWith('\\x');
    const character = isBytes ? '' : characterOf(escape);
    if (character === escape) continue;

    let run = runs.at(-1);
    if (run?.end !== start || !isBytes) flush();
    if (run?.end !== start) {
      run = { start, end: start, replacement: '', encoding: ENCODING_BY_LEAD[escape.charAt(0)] ?? 'json' };
      runs.push(run);
    }
    run.end += escape.length;
    if (isBytes) pendingHex += escape.replace(/%|\\x/g, '');
    else run.replacement += character;
  }
  flush();
  return runs;
}

/** An unknown entity comes back unchanged. */
function characterOf(escape: string): string {
  if (escape.startsWith('&')) return decodeHTMLStrict(escape.endsWith(';') ? escape : `${escape};`);
  if (escape.startsWith('\\u')) return String.fromCharCode(parseInt(escape.slice(2), 16));
  return JSON_LETTERS[escape.charAt(1)] ?? escape.charAt(1);
}
