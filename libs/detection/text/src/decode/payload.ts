import type { Span } from '../span';
import { readableText } from './readable';

/** An encoded run, and the text that it hides. */
export interface Payload extends Span {
  encoding: 'base64' | 'hex' | 'unicode-tags';
  text: string;
}

/** How many characters make a whole number of bytes. */
const GROUP = { base64: 4, hex: 2 } as const;
/** Most runs are only long names in code. Decoding them all into one buffer is faster than making one for each. */
const scratch = Buffer.alloc(1024);

/** The readable text that some encoded characters hide, or '' if there is none. */
function hiddenText(characters: string, encoding: 'base64' | 'hex'): string {
  if (characters.length > scratch.length) return readableText(Buffer.from(characters, encoding));
  return readableText(scratch, scratch.write(characters, encoding));
}

/**
 * Decodes a run that may be wrapped over several lines. It is decoded at every alignment, since stray characters in
 * front would otherwise garble it. Each line is also decoded alone, since the lines may be a list of values.
 */
export function decodeLines(text: string, lines: readonly Span[], encoding: 'base64' | 'hex', into: Payload[]): void {
  const read = (start: number, end: number, characters: string, skips: number): void => {
    for (let skip = 0; skip < skips; skip += 1) {
      const hidden = hiddenText(characters.slice(skip), encoding);
      if (hidden) into.push({ start, end, encoding, text: hidden });
    }
  };
  const contents = lines.map(({ start, end }) => text.slice(start, end));
  const start = lines[0]?.start ?? 0;
  const end = lines.at(-1)?.end ?? 0;
  read(start, end, contents.join(''), GROUP[encoding]);
  if (lines.length > 1) lines.forEach((line, index) => read(line.start, line.end, contents[index] ?? '', 1));
}
