import { buffer } from 'node:stream/consumers';
import { crc32 } from 'node:zlib';
import { type Entry, fromBufferPromise, type ZipFile } from 'yauzl';
import { corrupt, encrypted, type Extraction, overExpanding } from '../extraction';

const MAX_PARTS = 10_000;

export interface Part {
  /** In lower case, with forward slashes. */
  readonly name: string;
  readonly read: () => Promise<Buffer>;
}

/** The files in a zip archive. Nothing is unpacked unless the sizes that it declares, which yauzl enforces, fit. */
export async function partsOf(bytes: Buffer, extraction: Extraction): Promise<Part[]> {
  const zip = await fromBufferPromise(bytes, { lazyEntries: true, validateEntrySizes: true });
  if (zip.entryCount > MAX_PARTS) throw overExpanding(`${MAX_PARTS} parts`);
  const entries = await entriesOf(zip);
  if (entries.some((entry) => entry.isEncrypted())) throw encrypted();
  extraction.unpack(entries.reduce((sum, { uncompressedSize }) => sum + uncompressedSize, 0));
  return entries
    .filter(({ uncompressedSize }) => uncompressedSize > 0)
    .map((entry) => ({
      name: entry.fileName.toLowerCase(),
      async read() {
        const content = await buffer(await zip.openReadStreamPromise(entry));
        if (crc32(content) !== entry.crc32) throw corrupt('a part fails its checksum');
        return content;
      },
    }));
}

function entriesOf(zip: ZipFile): Promise<Entry[]> {
  const entries: Entry[] = [];
  return new Promise((resolve, reject) => {
    zip.on('error', reject).on('end', () => resolve(entries));
    zip.on('entry', (entry: Entry) => {
      entries.push(entry);
      zip.readEntry();
    });
    zip.readEntry();
  });
}
