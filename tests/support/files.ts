import { readFileSync } from 'node:fs';
import { crc32, deflateRawSync, deflateSync } from 'node:zlib';
import { type Canvas, createCanvas, GlobalFonts } from '@napi-rs/canvas';
import { packageFile } from '@sallyport/platform/runtime';

GlobalFonts.registerFromPath(require.resolve('pdfjs-dist/standard_fonts/LiberationSans-Regular.ttf'), 'Sample');

export function fixturePath(name: string): string {
  return packageFile(`tests/fixtures/attachments/${name}`);
}

/** A file that LibreOffice saved. `tests/fixtures/make-attachments.mjs` says what is in each. */
export function fixture(name: string): Buffer {
  return readFileSync(fixturePath(name));
}

export function attachment(content_type: string, bytes: Buffer): { content_type: string; data: string } {
  return { content_type, data: bytes.toString('base64') };
}

interface Look {
  readonly size?: number;
  readonly ink?: string;
  readonly ground?: string;
  readonly quarterTurns?: number;
  readonly side?: number;
}

/** A square picture of some lines of print. */
export function writing(text: string, look: Look = {}): Canvas {
  const { size = 28, ink = 'black', ground = 'white', quarterTurns = 0, side = 14 * size } = look;
  const canvas = createCanvas(side, side);
  const context = canvas.getContext('2d');
  context.fillStyle = ground;
  context.fillRect(0, 0, side, side);
  context.translate(side / 2, side / 2);
  context.rotate((quarterTurns * Math.PI) / 2);
  Object.assign(context, { fillStyle: ink, font: `${size}px Sample` });
  text
    .split('\n')
    .forEach((line, index) => context.fillText(line, size - side / 2, (2 + 1.5 * index) * size - side / 2));
  return canvas;
}

export function pdfStream(content: Buffer | string, entries = ''): string {
  const bytes = Buffer.from(content);
  return `<<${entries}/Length ${bytes.length}>>\nstream\n${bytes.toString('latin1')}\nendstream`;
}

/** Rows of a canvas, as a PDF image. */
export function pdfImage(canvas: Canvas, top = 0, height = canvas.height): string {
  const { data } = canvas.getContext('2d').getImageData(0, top, canvas.width, height);
  return pdfStream(
    deflateSync(data.filter((_, index) => index % 4 === 0)),
    `/Subtype/Image/Width ${canvas.width}/Height ${height}/ColorSpace/DeviceGray/BitsPerComponent 8/Filter/FlateDecode`,
  );
}

/** One page with the font `/F`. The other objects are numbered from 5, and are also its XObjects `/X0`, `/X1` and so on. */
export function pdfOf(content: string, { objects = [] as string[], page = '', catalog = '' } = {}): Buffer {
  const named = objects.map((_, index) => `/X${index} ${index + 5} 0 R`).join('');
  const resources = `<</Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>/XObject<<${named}>>>>`;
  const all = [
    `<</Type/Catalog/Pages 2 0 R${catalog}>>`,
    '<</Type/Pages/Count 1/Kids[3 0 R]>>',
    `<</Type/Page/Parent 2 0 R/MediaBox[0 0 595 842]/Resources${resources}/Contents 4 0 R${page}>>`,
    content.startsWith('<<') ? content : pdfStream(content),
    ...objects,
  ];
  let body = '%PDF-1.7\n';
  const offsets = all.map((object, index) => {
    const offset = String(body.length).padStart(10, '0');
    body += `${index + 1} 0 obj\n${object}\nendobj\n`;
    return `${offset} 00000 n \n`;
  });
  const size = all.length + 1;
  const end = `xref\n0 ${size}\n0000000000 65535 f \n${offsets.join('')}trailer\n<</Root 1 0 R/Size ${size}>>`;
  return Buffer.from(`${body}${end}\nstartxref\n${body.length}\n%%EOF\n`, 'latin1');
}

/** Little-endian fields, each given as its width in bytes and its value. */
function fields(...values: [number, number][]): Buffer {
  return Buffer.concat(
    values.map(([width, value]) => {
      const field = Buffer.alloc(width);
      field.writeUIntLE(value, 0, Math.min(width, 6));
      return field;
    }),
  );
}

export function zipOf(files: Record<string, Buffer | string>): Buffer {
  let [body, directory] = [Buffer.alloc(0), Buffer.alloc(0)];
  for (const [path, content] of Object.entries(files)) {
    const [name, bytes] = [Buffer.from(path), Buffer.from(content)];
    const packed = deflateRawSync(bytes);
    const sizes = fields([4, crc32(bytes)], [4, packed.length], [4, bytes.length], [4, name.length]);
    const header = Buffer.concat([fields([4, 20], [6, 8]), sizes]);
    directory = Buffer.concat([
      directory,
      fields([4, 0x02014b50], [2, 20]),
      header,
      fields([10, 0], [4, body.length]),
      name,
    ]);
    body = Buffer.concat([body, fields([4, 0x04034b50]), header, name, packed]);
  }
  const count = Object.keys(files).length;
  const end = fields([4, 0x06054b50], [4, 0], [2, count], [2, count], [4, directory.length], [4, body.length], [2, 0]);
  return Buffer.concat([body, directory, end]);
}

export function docxOf(body: string, parts: Record<string, Buffer | string> = {}): Buffer {
  return zipOf({ 'word/document.xml': `<w:document><w:body>${body}</w:body></w:document>`, ...parts });
}

/** A cell's style is an index into `formats`. */
export function xlsxOf(rows: string, formats: string[] = [], parts: Record<string, string> = {}): Buffer {
  const codes = formats.map((code, index) => `<numFmt numFmtId="${200 + index}" formatCode="${code}"/>`).join('');
  const styles = formats.map((_, index) => `<xf numFmtId="${200 + index}"/>`).join('');
  return zipOf({
    'xl/workbook.xml': '<workbook/>',
    'xl/styles.xml': `<styleSheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"><numFmts>${codes}</numFmts><cellXfs>${styles}</cellXfs></styleSheet>`,
    'xl/worksheets/sheet1.xml': `<worksheet><sheetData>${rows}</sheetData></worksheet>`,
    ...parts,
  });
}
