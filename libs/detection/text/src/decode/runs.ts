import { decodeBase64, openBase64Start } from './base64';
import { decodeHex, spacedHexStartBefore } from './hex';
import type { Payload } from './payload';

/** Decodes the base64 and hex runs in a text. One run may give several payloads. */
export function encodedPayloads(text: string): Payload[] {
  const payloads: Payload[] = [];
  decodeBase64(text, payloads);
  decodeHex(text, payloads);
  return payloads;
}

/** The start of an encoded run that more text could still extend, or the text's length if there is none. */
export function openRunStart(text: string): number {
  // Hex digits are base64 characters too, so only spaced hex can reach further back.
  return spacedHexStartBefore(text, openBase64Start(text));
}
