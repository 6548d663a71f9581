import { decodeBase64, openBase64Start } from './base64';
import { decodeHex, spacedHexStartBefore } from './hex';
import type { Payload } from './payload';

/** The text hidden in base64 and hex runs. One run may give several readings. */
export function encodedPayloads(text: string): Payload[] {
  const payloads: Payload[] = [];
  decodeBase64(text, payloads);
  decodeHex(text, payloads);
  return payloads;
}

/** Where an encoded run starts that more text could still lengthen, or else the text's length. */
export function openRunStart(text: string): number {
  // Hex digits are base64 characters too, so only spaced hex can reach further back.
  return spacedHexStartBefore(text, openBase64Start(text));
}
