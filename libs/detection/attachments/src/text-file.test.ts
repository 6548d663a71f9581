import fc from 'fast-check';
import { decodeFile } from './text-file';

const little = (text) => Buffer.from(text, 'utf16le');
const big = (text) => little(text).swap16();
const latin1 = (text) => Buffer.from(text, 'latin1');
const textOf = (bytes) => decodeFile(bytes)?.text;
const readingsOf = (bytes, file = decodeFile(bytes)) => (file ? [file.text, ...file.mixedIn] : []);
const prose = fc.string({ unit: 'grapheme' }).map((text) => `A ${text}`);
const ENGLISH = 'The quick brown fox jumps over the lazy dog, and then it goes to the end of the road.\r\n';

describe('decodeFile', () => {
  it.each([
    ['UTF-8', (text) => Buffer.from(text)],
    ['UTF-8 with a mark', (text) => Buffer.from(`\ufeff${text}`)],
    ['UTF-16LE with a mark', (text) => little(`\ufeff${text}`)],
    ['UTF-16BE with a mark', (text) => big(`\ufeff${text}`)],
  ])('reads any text in %s', (_, encode) => {
    fc.assert(fc.property(prose, (text) => expect(textOf(encode(text))).toBe(text)));
  });

  it.each([little, big])('reads Latin text in UTF-16 with no mark, and leaves the bytes alone', (encode) => {
    const bytes = encode('Café 12');
    expect(textOf(bytes)).toBe('Café 12');
    expect(bytes).toEqual(encode('Café 12'));
  });

  it.each([little, big])('does not pass off other UTF-16 with no mark as Western text', (encode) => {
    for (const text of [
      '我的工作是在北京大学教中文，电话号码在这里。',
      'ありがとうございました。また、あした。',
      'Пароль от сервера',
      '一起去看一看这一个城市的花园和教堂。',
    ]) {
      const readings = readingsOf(encode(text));
      expect(readings.length === 0 || readings.includes(text)).toBe(true);
    }
  });

  it.each([little, big])('never garbles a list of numbers in UTF-16 with no mark', (encode) => {
    const rows = fc.array(fc.stringMatching(/^[\d-]{9,19}$/), { minLength: 1 }).map((all) => all.join('\r\n'));
    fc.assert(fc.property(rows, (text) => void expect([text, undefined]).toContain(textOf(encode(text)))));
  });

  it.each([little, big])('reads a table in UTF-16 with no mark', (encode) => {
    const table = `name,number\r\n${'Jane Doe,123-4567\r\n'.repeat(100)}`;
    expect(readingsOf(encode(table))).toEqual([table]);
  });

  it('also gives UTF-16 that an odd number of appended bytes has shifted', () => {
    const bytes = Buffer.concat([little('\ufefffirst line\n'), latin1('ok\n'), little('number 12345678\n')]);
    expect(decodeFile(bytes).mixedIn.join()).toContain('number 12345678');
  });

  it.each([
    ['one accent in English', `${ENGLISH}Renée`],
    ['one accent at the end of a large file', `${ENGLISH.repeat(5000)}Renée.`],
    ['the first letters of a binary format', 'BMW;Müller'],
    ['a wrong declaration', '<?xml version="1.0" encoding="UTF-16"?><a>née</a>'],
  ])('reads %s the same in UTF-8 and Windows-1252', (_, text) => {
    for (const bytes of [Buffer.from(text), latin1(text)]) expect(decodeFile(bytes)).toEqual({ text, mixedIn: [] });
  });

  it.each([
    ['colours', '\x1b[32mINFO\x1b[0m 12\xa034\xa056'],
    ['an end-of-file mark', 'Jos\xe9 has 12\xa034\xa056\x1a'],
    ['a zero byte', 'Card 4242\xa04242\xa04242\xa04242 Jos\xe9\0'],
  ])('reads Windows-1252 that has %s in it', (_, text) => {
    expect(readingsOf(latin1(text))).toContain(text);
  });

  it('uses the declared character set of a log with colours', () => {
    const bytes = Buffer.concat([latin1('\x1b[32mINFO\x1b[0m '), Buffer.of(0xcf, 0xe0, 0xf0, 0xee, 0xeb, 0xfc)]);
    expect(decodeFile(bytes, 'windows-1251').text).toContain('Пароль');
  });

  it('reads Windows-1252, with its euro sign and dashes', () => {
    expect(textOf(Buffer.from([0x80, 0x35, 0x96, 0x63, 0xe9]))).toBe('€5–cé');
  });

  it('also gives the UTF-8 in a file that has a stray byte', () => {
    const bytes = Buffer.concat([Buffer.from('東京\nplain\ncaf'), latin1('é noir')]);
    expect(decodeFile(bytes)).toEqual({ text: expect.stringContaining('café noir'), mixedIn: ['東京'] });
  });

  it.each(['', 'one stray \0 in a line of text', '\x1b[1m\x1b[31mno\x1b[0m\f\t'])('reads %j', (text) => {
    expect(textOf(Buffer.from(text))).toBe(text);
  });

  it('takes bytes of every value for no text', () => {
    expect(textOf(Buffer.from(Array.from({ length: 2048 }, (_, at) => (at * 167) % 256)))).toBeUndefined();
  });
});
