import { attachmentText } from './attachment';

const TEXT = 'café – 5 €';
const WINDOWS_1252 = Buffer.from('caf\xe9 \x96 5 \x80', 'latin1');

describe('attachmentText', () => {
  it.each([
    ['text/plain', Buffer.from(TEXT)],
    [' Text/Markdown ; charset=UTF-8', Buffer.from(`\ufeff${TEXT}`)],
    ['text/csv', Buffer.from(`\ufeff${TEXT}`, 'utf16le')],
    ['application/vnd.ms-excel', WINDOWS_1252],
    ['application/ld+json', Buffer.from(TEXT, 'utf16le').swap16()],
    ['text/plain; charset=iso-8859-1', WINDOWS_1252],
    ['text/plain; charset=utf-8', WINDOWS_1252],
    ['text/plain; charset=utf-16', Buffer.from(TEXT)],
    ['text/plain; charset=unheard-of', WINDOWS_1252],
    ['text/html', Buffer.from('<p>caf&eacute; &ndash; <b>5</b> €')],
    ['', Buffer.from(TEXT)],
    ['application/octet-stream', Buffer.from('<html>caf&eacute; &ndash; <b>5</b> €')],
  ])('reads %s', (type, bytes) => {
    expect(attachmentText(type, bytes)).toBe(TEXT);
  });

  it('follows a declared character set that the bytes fit', () => {
    expect(attachmentText('text/plain; charset="Shift_JIS"', Buffer.from([0x93, 0xfa, 0x96, 0x7b]))).toBe('日本');
  });

  it('does not let a wrong claim of UTF-16 turn a value into ideographs', () => {
    const bytes = Buffer.from('caf\xe9 number 12345678', 'latin1');
    expect(attachmentText('text/plain; charset=utf-16', bytes)).toBe('café number 12345678');
  });

  it.each([
    ['\xff\xfe', 'SSN 123-45-6789.'],
    ['\xfe\xff', '4000000000000002'],
    ['\xff\xfeh\0i\0', 'someone.with.a.rather.long.name@example.com\n'],
    ['h\0e\0l\0l\0o\0 \0'.repeat(5), 'key 12345678'],
    ['\xff\xfeh\0i\0', 'SSN 123-45-6789'],
  ])('also reads ASCII that follows the start of UTF-16 (%#)', (start, ascii) => {
    expect(attachmentText('text/plain', Buffer.from(start + ascii, 'latin1'))).toContain(ascii);
  });

  it.each([
    'ありがとうございました。①このたびはおせわになりました',
    '我的工作是在北京大学教中文',
    'नमस्ते सरकार',
    '╔════════╗',
  ])('adds nothing to %s in UTF-16', (text) => {
    const bytes = Buffer.from(`\ufeff${text}`, 'utf16le');
    expect([attachmentText('', bytes), attachmentText('', bytes.swap16())]).toEqual([text, text]);
  });

  it.each([
    ['application/pdf', 'plain'],
    ['audio/mpeg', 'plain'],
    ['text/plain', '\x1f\x8b'],
    ['text/plain', 'h\0e\0l\0l\0o\0key 12345678'],
    ['text/plain', '\x01\x02\x03\x04\x05'],
    ['text/plain; charset=koi8-r', '\x01\x02\x03\x04\xf5'],
  ])('finds no text in case %#', (type, content) => {
    expect(attachmentText(type, Buffer.from(content, 'latin1'))).toBeUndefined();
  });
});
