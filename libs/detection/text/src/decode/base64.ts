import { Alphabet } from './alphabet';
import { decodeLines, type Payload } from './payload';

/** The standard and the URL-safe alphabets together. */
const BASE64 = new Alphabet(/[\w+/-]/);
/** Eight bytes. */
const SHORTEST_RUN = 11;
const NOT_A_WORD = /.[A-Z]|\d/;

export function decodeBase64(text: string, into: Payload[]): void {
  for (const lines of BASE64.runs(text, SHORTEST_RUN)) {
    const last = lines.at(-1);
    if (!last) continue;
    if (text[last.end] === '=') last.end += text[last.end + 1] === '=' ? 2 : 1;
    else if (isWord(text.slice(last.start, last.end))) lines.pop();
    if (lines.length > 0) decodeLines(text, lines, 'base64', into);
  }
}

/** Where a run starts that more text could still lengthen, or else the text's length. */
export function openBase64Start(text: string): number {
  return BASE64.runStartBefore(text, text.endsWith('=') ? text.length - 1 : text.length);
}

/** Tells a long word, or the word that opens the line after a run, from base64 that happens to be in lower case. */
function isWord(characters: string): boolean {
  if (NOT_A_WORD.test(characters)) return false;
  const bytes = Buffer.from(characters, 'base64');
  return bytes.some((byte) => byte < 0x20 || byte > 0x7e) || bytes.toString('base64url') !== characters;
}
