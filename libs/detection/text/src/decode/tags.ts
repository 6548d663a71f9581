import { CodePointKind, kindOf } from '../fold';
import { widthOf } from '../span';
import type { Payload } from './payload';

const TAG_BLOCK = 0xe0000;
const TAG_HIGH_SURROGATE = '\udb40';

/**
 * Decodes text hidden in Unicode tag characters, which mirror ASCII and are invisible. Other invisible characters do
 * not end a run. Pass the text as it was sent, since normalising drops all of them.
 */
export function tagPayloads(text: string): Payload[] {
  const payloads: Payload[] = [];
  for (let at = text.indexOf(TAG_HIGH_SURROGATE); at >= 0; at = text.indexOf(TAG_HIGH_SURROGATE, at + 1)) {
    const start = at;
    const hidden: number[] = [];
    while (at < text.length) {
      const codePoint = text.codePointAt(at) ?? 0;
      if (kindOf(codePoint) !== CodePointKind.Dropped) break;
      if (codePoint > TAG_BLOCK + 1 && codePoint < TAG_BLOCK + 0x7f) hidden.push(codePoint - TAG_BLOCK);
      at += widthOf(codePoint);
    }
    if (hidden.length > 0) {
      payloads.push({ start, end: at, encoding: 'unicode-tags', text: Buffer.from(hidden).toString() });
    }
  }
  return payloads;
}
