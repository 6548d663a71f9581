import { constants, deflateRawSync, deflateSync } from 'node:zlib';
import { createCanvas, SvgExportFlag } from '@napi-rs/canvas';
import { Settings } from '@sallyport/platform/runtime';
import { ScannerService } from '@sallyport/scanner-service';
import fc from 'fast-check';
import { docxOf, fixture, pdfImage, pdfOf, pdfStream, writing, xlsxOf, zipOf } from '../support/files';
import { childrenOf } from '../support/mesh';
import { SSN } from '../support/samples';

const MIB = 2 ** 20;
const LINE = `SSN ${SSN}`;
const scanners = [];

function reader(env = {}) {
  const scanner = new ScannerService(new Settings(env));
  scanners.push(scanner);
  return async (data, { contentType = '', limitMs = 100_000 } = {}) => {
    const context = { requestId: 'test', deadline: Date.now() + limitMs };
    return (await scanner.extract({ files: [{ contentType, data }], caller: 'test' }, context)).files[0];
  };
}

const read = reader();
const textOf = async (data) => (await read(data)).text;
const placesIn = (text) => [...new Set(text.match(/\w+(?=@example\.com)/g))].sort().join(' ');
const says = (text, y = 700) => `BT /F 12 Tf 72 ${y} Td (${text}) Tj ET `;
const run = (text, properties = '') => `<w:r><w:rPr>${properties}</w:rPr><w:t>${text}</w:t></w:r>`;
const png = (text, look?) => writing(text, look).toBuffer('image/png');

afterAll(() => Promise.all(scanners.map((scanner) => scanner.onApplicationShutdown())));

describe('files that LibreOffice saved', () => {
  it.each([
    [
      'letter.docx',
      'body comment deleted footer footnote header hidden inserted link picture property split table textbox title white',
    ],
    [
      'letter.pdf',
      'body comment deletedinserted field footer footnote header link picture split table textbox title white',
    ],
    ['workbook.xlsx', 'cell footer header hiddensheet note property title'],
  ])('gives the text of every place in %s', async (name, places) => {
    const text = await textOf(fixture(name));
    expect(placesIn(text)).toBe(places);
    expect(text).toContain('Zürich');
    expect(text.split('textbox@').length).toBeLessThan(3);
  });

  it('shows numbers as their cells do, and keeps cells apart', async () => {
    expect(await textOf(fixture('workbook.xlsx'))).toContain(`${SSN} | 01.01.2024 | 1234.5 | \n4111 | \n1111 |`);
  });

  it.each(['scan.pdf', 'claim.png', 'claim.jpg', 'no-printing.pdf'])('reads all of %s', async (name) => {
    expect(await read(fixture(name))).toMatchObject({ text: expect.stringContaining(LINE), unread: [] });
  });
});

describe('a PDF', () => {
  const canvas = writing(LINE);
  const strips = [0, 1, 2, 3, 4, 5, 6];

  it.each([
    ['off the page', () => pdfOf(says('Hello') + says(LINE, -300))],
    ['drawn invisibly', () => pdfOf(`3 Tr ${says(LINE)}`)],
    [
      'in a tiny image under a black box',
      () => pdfOf('q 9 0 0 9 50 50 cm /X0 Do Q 0 0 99 99 re f', { objects: [pdfImage(canvas)] }),
    ],
    [
      'in an image that is cut into strips',
      () =>
        pdfOf(strips.map((at) => `q 392 0 0 12 50 ${500 - 12 * at} cm /X${at} Do Q`).join(' '), {
          objects: strips.map((at) => pdfImage(canvas, 12 * at, 12)),
        }),
    ],
    ['as outlines', () => pdfOf(says('Hello') + outlined(LINE))],
    [
      'in a hidden annotation',
      () => pdfOf('', { page: `/Annots[<</Subtype/Text/F 2/Rect[0 0 1 1]/Contents(${LINE})>>]` }),
    ],
    [
      'in an attached file',
      () =>
        pdfOf('', {
          objects: [pdfStream(docxOf(`<w:p>${run(LINE)}</w:p>`))],
          catalog: '/Names<</EmbeddedFiles<</Names[(a)<</F(a.docx)/EF<</F 5 0 R>>>>]>>>>',
        }),
    ],
    [
      'in its XMP metadata',
      () =>
        pdfOf('', {
          objects: [pdfStream(`<x:xmpmeta><dc:source>${LINE}</dc:source></x:xmpmeta>`, '/Type/Metadata/Subtype/XML')],
          catalog: '/Metadata 5 0 R',
        }),
    ],
  ])('gives text that is %s, once', async (_, make) => {
    const { text, unread } = await read(make());
    expect({ times: text.split(LINE).length - 1, unread }).toEqual({ times: 1, unread: [] });
  });

  it('is also read as text if it was sent as text', async () => {
    const both = Buffer.concat([Buffer.from(`${LINE}\n`), pdfOf(says('Hello'))]);
    expect((await read(both, { contentType: 'text/plain' })).text).toMatch(new RegExp(`^Hello\\s+${LINE}`));
  });
});

/** Operators that fill the shapes of some letters. */
function outlined(text) {
  const canvas = createCanvas(595, 842, SvgExportFlag.ConvertTextToPaths);
  Object.assign(canvas.getContext('2d'), { font: '20px Sample' }).fillText(text, 72, 400);
  let pen = '';
  const path = / d="([^"]+)"/.exec(canvas.getContent().toString())[1];
  const operators = path.replace(/([MLQZ])([^MLQZ]*)/g, (_, command, numbers) => {
    const operator = { M: `${numbers} m `, L: `${numbers} l `, Q: `${pen} ${numbers} c `, Z: 'h ' }[command];
    pen = numbers.split(' ').slice(-2).join(' ');
    return operator;
  });
  return `1 0 0 -1 0 600 cm ${operators}f`;
}

describe('an Office file', () => {
  it('gives a paragraph whole however its runs are cut', async () => {
    const pieces = fc.array(fc.stringMatching(/^[a-z0-9<&é]{1,6}$/), { minLength: 1 });
    const escaped = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
    await fc.assert(
      fc.asyncProperty(pieces, async (texts) => {
        expect(await textOf(docxOf(`<w:p>${texts.map((text) => run(escaped(text))).join('')}</w:p>`))).toBe(
          texts.join(''),
        );
      }),
      { numRuns: 25 },
    );
  });

  it.each([
    [
      'a hidden run inside it',
      docxOf(`<w:p>${run(SSN.slice(0, 5))}${run('x', '<w:vanish/>')}${run(SSN.slice(5))}</w:p>`),
    ],
    ['hyphens that do not break', docxOf(`<w:p>${run(SSN.replaceAll('-', '</w:t><w:noBreakHyphen/><w:t>'))}</w:p>`)],
    ["a program's own XML", docxOf('', { 'customXml/item1.xml': `<staff number="${SSN}"/>` })],
    ['an embedded workbook', docxOf('', { 'word/embeddings/a.xlsx': fixture('workbook.xlsx') })],
    ['a string that no cell uses', xlsxOf('', [], { 'xl/sharedStrings.xml': `<sst><si><t>${SSN}</t></si></sst>` })],
  ])('gives a value with %s', async (_, file) => {
    expect(await textOf(file)).toContain(SSN);
  });

  it.each([
    ['General', '12345678901234567', '12345678901234567 |'],
    ['General', '1.23456789012345E+15', '1234567890123450 |'],
    ['(000) 000-0000', '2125550123', '(212) 555-0123 |'],
    ['0.00E+00', '123456789', '1.23E+08 | 123456789 |'],
    [';;;', '123456789', '| 123456789 |'],
    ['[[[', '12.5', '12.5 |'],
  ])('shows a number in the format %s', async (format, stored, shown) => {
    expect(await textOf(xlsxOf(`<row><c s="0"><v>${stored}</v></c></row>`, [format]))).toBe(shown);
  });
});

describe('an image', () => {
  it.each([
    ['small on a dark screen', { size: 13, ink: '#ccc', ground: '#1e1e1e', side: 600 }],
    ['nearly white on white', { ink: '#f0f0f0' }],
    ['white on nothing', { ink: 'white', ground: 'transparent' }],
    ['large', { size: 110 }],
    ['on its side', { quarterTurns: 1 }],
    ['on its head', { quarterTurns: 2 }],
    ['on its other side', { quarterTurns: 3 }],
  ])('gives print that is %s', async (_, look) => {
    expect(await textOf(png(LINE, look))).toContain(LINE);
  });

  it.each(['webp', 'gif'])('may be a %s', async (format) => {
    expect(await read(await writing(LINE).encode(format))).toMatchObject({ text: LINE, unread: [] });
  });
});

describe('what cannot be read', () => {
  const nested = (depth) => (depth === 0 ? docxOf('') : docxOf('', { 'word/embeddings/a.docx': nested(depth - 1) }));
  const animation = async () => {
    const still = await writing('').encode('gif');
    return Buffer.concat([still.subarray(0, -1), Buffer.from('2c00000000010001000002024401003b', 'hex')]);
  };

  it.each([
    ['an embedded object that has no reader', () => docxOf('', { 'word/embeddings/a.bin': fixture('minutes.doc') })],
    ['an embedded file that is corrupt or encrypted', () => docxOf('', { 'word/a.pdf': fixture('password.pdf') })],
    ['an image of a type that has no reader', () => docxOf('', { 'word/media/a.emf': '\x01\0\0\0' })],
    ['files embedded too deeply', () => nested(4)],
    ['macros', () => docxOf('', { 'word/vbaProject.bin': 'x' })],
    ['the later frames of an animation', animation],
    [
      'an image that could not be decoded',
      () =>
        pdfOf('/X0 Do', {
          objects: [
            pdfStream(
              'junk',
              '/Subtype/Image/Width 9/Height 9/ColorSpace/DeviceGray/BitsPerComponent 8/Filter/DCTDecode',
            ),
          ],
        }),
    ],
  ])('declares %s', async (part, make) => {
    expect(await read(await make())).toMatchObject({ unread: [part], isUnknown: false });
  });

  it.each([
    ['an old Word file', fixture('minutes.doc')],
    ['another archive', zipOf({ 'a.txt': LINE })],
  ])('does not know %s', async (_, file) => {
    expect(await read(file)).toMatchObject({ isUnknown: true });
  });

  const flate = (bytes) => pdfOf(pdfStream(bytes, '/Filter/FlateDecode'));
  const vast = png('');
  vast.writeUInt32BE(1_000_000, 16);
  it.each([
    ['a PDF with a password', fixture('password.pdf'), 'is encrypted'],
    [
      'an Office file with a password',
      Buffer.concat([fixture('minutes.doc'), Buffer.from('EncryptedPackage', 'utf16le')]),
      'is encrypted',
    ],
    ['a page that is not what its filter says', flate('junk'), 'is corrupt'],
    ['XML that ends early', zipOf({ 'word/document.xml': '<w:document><w:p>' }), 'is corrupt'],
    ['an image of too many pixels', vast, 'expands past the limit of 80000000 pixels'],
  ])('refuses %s', async (_, file, problem) => {
    expect(await read(file)).toMatchObject({ text: '', problem: expect.stringContaining(problem) });
  });

  it('never takes a page whose content was cut short for a whole one', async () => {
    const content = deflateSync([1, 2, 3, 4, 5].map((line) => says(`Line ${line}`, 20 * line)).join('') + says(LINE));
    for (let length = 1; length < content.length - 8; length += 1) {
      const { problem, unread } = await read(flate(content.subarray(0, length)));
      expect([length, problem ?? unread[0]]).toEqual([length, expect.stringMatching(/corrupt|ends early/)]);
    }
  });

  it('never takes a file that was cut short for a whole one', async () => {
    const names = fc.constantFrom('letter.pdf', 'letter.docx', 'workbook.xlsx', 'claim.png', 'claim.jpg');
    await fc.assert(
      fc.asyncProperty(names, fc.integer({ min: 1, max: 95 }), async (name, percent) => {
        const whole = fixture(name);
        const { problem, isUnknown } = await read(whole.subarray(0, (whole.length * percent) / 100));
        expect(isUnknown || /^is corrupt/.test(problem)).toBe(true);
      }),
      { numRuns: 60 },
    );
  });
});

it.each(['SIGINT', 'SIGTERM', 'SIGHUP'])('finishes a file when the whole process group gets %s', async (signal) => {
  await read(pdfOf(says(`before ${signal}`)));
  const readers = childrenOf(process.pid, 'workers/files.js');
  expect(readers).not.toEqual([]);
  const reading = textOf(pdfOf(says(`during ${signal}`)));
  for (const pid of readers) process.kill(pid, signal);
  expect(await reading).toBe(`during ${signal}`);
  expect(childrenOf(process.pid, 'workers/files.js')).toEqual(readers);
});

describe('the limits', () => {
  const small = reader({ SALLYPORT_FILE_MEMORY_BYTES: String(256 * MIB), SALLYPORT_MAX_TEXT_BYTES: '5000' });
  const stillReads = async (use, word) => expect((await use(pdfOf(says(word)))).text).toBe(word);

  it('refuse an archive that unpacks to too much', async () => {
    const { problem } = await small(docxOf(' '.repeat(33 * MIB)));
    expect(problem).toBe(`expands past the limit of ${32 * MIB} bytes`);
  });

  it('end a reader that takes too much memory, and nothing else', async () => {
    const block = deflateRawSync(Buffer.alloc(MIB, ' '), { finishFlush: constants.Z_FULL_FLUSH });
    const stream = Buffer.concat([Buffer.from([0x78, 0x9c]), ...Array(1000).fill(block)]);
    const { problem } = await small(pdfOf(pdfStream(stream, '/Filter/FlateDecode')));
    expect(problem).toBe(`expands past the limit of ${256 * MIB} bytes of memory`);
    await stillReads(small, 'after');
  });

  it('refuse cells that repeat one string into too much text', async () => {
    const strings = { 'xl/sharedStrings.xml': `<sst><si><t>${'a'.repeat(1000)}</t></si></sst>` };
    const file = xlsxOf(`<row>${'<c t="s"><v>0</v></c>'.repeat(500_000)}</row>`, [], strings);
    await expect(small(file)).rejects.toMatchObject({ kind: 'too_large' });
  });

  it('end a reader whose request is out of time', async () => {
    await expect(small(png('late'), { limitMs: 1 })).rejects.toMatchObject({ kind: 'unavailable' });
    await stillReads(small, 'later');
  });

  it('leave pictures unread when their time is up, and still give the text', async () => {
    const hurried = reader({ SALLYPORT_FILE_TIMEOUT_MS: '100' });
    const pictures = Object.fromEntries([...'abcdefgh'].map((name) => [`word/${name}.png`, png(`Picture ${name}`)]));
    expect(await hurried(docxOf(`<w:p>${run(LINE)}</w:p>`, pictures))).toMatchObject({
      text: expect.stringContaining(LINE),
      unread: ['pictures past the time limit'],
    });
  });
});
