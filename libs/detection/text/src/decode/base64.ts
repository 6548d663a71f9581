import { Alphabet } from './alphabet';
import { decodeLines, type Payload } from './payload';

/** The standard and the URL-safe alphabets together. */
const BASE64 = new Alphabet(/[\w+/-]/);
/** Eleven base64 characters encode eight bytes. */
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

/** The start of a base64 run that more text could still extend, or the text's length if there is none. */
export function openBase64Start(text: string): number {
  return BASE64.runStartBefore(text, text.endsWith('=') ? text.length - 1 : text.length);
}

/** Whether the characters are an ordinary word, rather than base64 that happens to be in lower case. */
function isWord(characters: string): boolean {
  if (NOT_A_WORD.test(characters)) return false;
  const bytes = Buffer.from(characters, 'base64');
  return bytes.some((byte) => byte < 0x20 || byte > 0x7e) || bytes.toString('base64url') !== characters;
}
