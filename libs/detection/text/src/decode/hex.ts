import { Alphabet } from './alphabet';
import { decodeLines, type Payload } from './payload';
import { readableText } from './readable';

const HEX = new Alphabet(/[\da-f]/i);
const SHORTEST_BYTES = 8;

const BYTE = String.raw`(?:0x)?[\da-fA-F]{2}`;
const GAP = String.raw`(?:, ?|[ :-]|\r?\n)`;
const SPACED_START = new RegExp(String.raw`\b${BYTE}(?:${GAP}${BYTE}){${SHORTEST_BYTES - 1}}\b`, 'g');
const NEXT_BYTE = new RegExp(String.raw`${GAP}${BYTE}\b`, 'y');
const BYTE_AT_END = new RegExp(String.raw`\b${BYTE}(?:${GAP}|\r)$`);

export function decodeHex(text: string, into: Payload[]): void {
  for (const lines of HEX.runs(text, SHORTEST_BYTES * 2)) {
    // The word that opens the next line may begin with letters that are also hex digits.
    if (lines.length > 1 && /\w/.test(text.charAt(lines.at(-1)?.end ?? 0))) lines.pop();
    decodeLines(text, lines, 'hex', into);
  }
  decodeSpacedHex(text, into);
}

/** The start of the separated hex bytes that end at an offset, or that offset if there are none. */
export function spacedHexStartBefore(text: string, offset: number): number {
  let start = offset;
  for (;;) {
    const byte = BYTE_AT_END.exec(text.slice(Math.max(0, start - 8), start))?.[0];
    if (!byte) return start;
    start -= byte.length;
  }
}

/** Decodes hex bytes with separators, as in `48 69`, `48:69` or `0x48, 0x69`. */
function decodeSpacedHex(text: string, into: Payload[]): void {
  SPACED_START.lastIndex = 0;
  for (let first = SPACED_START.exec(text); first; first = SPACED_START.exec(text)) {
    let end = (NEXT_BYTE.lastIndex = SPACED_START.lastIndex);
    while (NEXT_BYTE.test(text)) end = NEXT_BYTE.lastIndex;
    SPACED_START.lastIndex = end;
    const hidden = readableText(Buffer.from(text.slice(first.index, end).replace(/0x|\W/g, ''), 'hex'));
    if (hidden) into.push({ start: first.index, end, encoding: 'hex', text: hidden });
  }
}
