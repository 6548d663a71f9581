import { Readable } from 'node:stream';
import { text as whole } from 'node:stream/consumers';
import { decodeChunks, encodingOf } from './encoding';

describe('encodingOf', () => {
  it.each(['plain ASCII', 'café', ''])('names UTF-8 for %j', (text) => {
    expect(encodingOf(Buffer.from(text))).toBe('utf-8');
  });
});

describe('decodeChunks', () => {
  const text = `${'a'.repeat(4095)}é and 😀`;
  const utf16 = Buffer.from(`\ufeff${text}`, 'utf16le');

  it.each([
    ['UTF-8 whose first chunk ends inside a character', Buffer.from(text)],
    ['UTF-16LE', utf16],
    ['UTF-16BE with no mark', Buffer.from(utf16.subarray(2)).swap16()],
  ])('reads %s', async (_, bytes) => {
    const chunks = [bytes.subarray(0, 4096), bytes.subarray(4096, -1), bytes.subarray(-1)];
    expect(await whole(decodeChunks(Readable.from(chunks)))).toBe(text);
  });
});
