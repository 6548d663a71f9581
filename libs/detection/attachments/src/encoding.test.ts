import fc from 'fast-check';
import { decodeText, decodeUnicode } from './encoding';

const little = (text) => Buffer.from(text, 'utf16le');
const big = (text) => little(text).swap16();
const prose = fc.string({ unit: 'grapheme' }).map((text) => `A ${text}`);

describe('decodeUnicode', () => {
  it.each([
    ['UTF-8', (text) => Buffer.from(text)],
    ['UTF-8 with a mark', (text) => Buffer.from(`\ufeff${text}`)],
    ['UTF-16LE with a mark', (text) => little(`\ufeff${text}`)],
    ['UTF-16BE with a mark', (text) => big(`\ufeff${text}`)],
  ])('reads any text in %s', (_, encode) => {
    fc.assert(fc.property(prose, (text) => expect(decodeUnicode(encode(text))).toBe(text)));
  });

  it.each([little, big])('reads Latin text in UTF-16 with no mark, and leaves the bytes alone', (encode) => {
    const bytes = encode('Café 12');
    expect(decodeUnicode(bytes)).toBe('Café 12');
    expect(bytes).toEqual(encode('Café 12'));
  });

  it('takes a stray NUL for UTF-8', () => {
    expect(decodeUnicode(Buffer.from('one stray \0 in a line of text'))).toBe('one stray \0 in a line of text');
  });

  it.each([[[0x63, 0xe9]], [[0xff, 0xfe, 0x41]]])('refuses the bytes %j', (bytes) => {
    expect(decodeUnicode(Buffer.from(bytes))).toBeUndefined();
  });
});

describe('decodeText', () => {
  it('reads Windows-1252, with its euro sign and dashes', () => {
    expect(decodeText(Buffer.from([0x80, 0x35, 0x96, 0x63, 0xe9]))).toBe('€5–cé');
  });

  it('keeps the UTF-8 around a stray byte', () => {
    expect(decodeText(Buffer.concat([Buffer.from('東京 caf'), Buffer.of(0xe9)]))).toBe('東京 café');
  });

  it("reads a terminal's log", () => {
    expect(decodeText(Buffer.from('\x1b[1m\x1b[31mno\x1b[0m\f\t'))).toBe('\x1b[1m\x1b[31mno\x1b[0m\f\t');
  });

  it('takes bytes of every value for no text', () => {
    expect(decodeText(Buffer.from(Array.from({ length: 2048 }, (_, at) => (at * 167) % 256)))).toBeUndefined();
  });
});
