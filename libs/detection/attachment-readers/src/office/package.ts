import { decodeFile } from '@sallyport/detection/attachments';
import { corrupt, type Extraction, type ReadEmbedded, UNREAD } from '../extraction';
import { partsOf } from './archive';
import { readProse } from './prose';
import { Workbook } from './workbook';
import { rootOf, walkXml } from './xml';

const XML = /\.(xml|rels|vml|psmdcp)$/;
const FONTS_AND_PRINTERS = /\.(odttf|fntdata)$|\/printersettings\d*\.bin$/;
const MAIN_ROOTS = ['document', 'workbook'];
const SHEET_ROOTS = ['worksheet', 'macrosheet', 'dialogsheet', 'chartsheet'];
/** The namespaces of the Office formats. Other XML in the package is some program's own data. */
const OFFICE_NAMESPACE =
  /["'](http:\/\/(schemas\.(openxmlformats\.org|microsoft\.com)|purl\.oclc\.org\/ooxml)|urn:schemas-microsoft-com)/;

interface XmlPart {
  readonly xml: string;
  readonly root: string;
}

/**
 * Every part of a DOCX or XLSX file, whether or not anything refers to it, and told by its content, since writers name
 * parts as they like. False for any other archive.
 */
export async function readOffice(bytes: Buffer, extraction: Extraction, readEmbedded: ReadEmbedded): Promise<boolean> {
  const parts = await partsOf(bytes, extraction);
  if (!parts.some(({ name }) => /^(\[content_types\]\.xml$|word\/|xl\/)/.test(name))) return false;
  const xmlParts: XmlPart[] = [];
  for (const { read } of parts.filter(({ name }) => XML.test(name))) {
    const xml = decodeFile(await read())?.text ?? '';
    const root = rootOf(xml);
    if (!root) throw corrupt('a part that should be XML is not');
    xmlParts.push({ xml, root });
  }
  if (!xmlParts.some(({ root }) => MAIN_ROOTS.includes(root))) return false;
  readXml(xmlParts, extraction);

  for (const { name, read } of parts) {
    if (XML.test(name) || FONTS_AND_PRINTERS.test(name)) continue;
    if (/vbaproject\w*\.bin$/.test(name)) extraction.unread.add(UNREAD.macros);
    else await readEmbedded(await read(), name);
  }
  return true;
}

function readXml(parts: readonly XmlPart[], extraction: Extraction): void {
  const take = (roots: string[]): string[] => parts.filter(({ root }) => roots.includes(root)).map(({ xml }) => xml);
  const workbook = new Workbook(extraction);
  for (const xml of take(['sst'])) workbook.learnStrings(xml);
  for (const xml of take(['styleSheet'])) workbook.formats.learn(xml);
  for (const xml of take(['workbook']))
    walkXml(xml, { open: (_, { date1904 = '' }) => void (workbook.formats.is1904 ||= /^(1|true)$/.test(date1904)) });

  for (const xml of take(SHEET_ROOTS)) workbook.readSheet(xml);
  workbook.finish();
  for (const xml of take(MAIN_ROOTS)) readProse(xml, extraction, false);
  for (const { xml, root } of parts) {
    if (!['sst', ...SHEET_ROOTS, ...MAIN_ROOTS].includes(root))
      readProse(xml, extraction, !OFFICE_NAMESPACE.test(xml.slice(0, 4096)));
  }
}
