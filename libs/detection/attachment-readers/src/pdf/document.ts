import type { PDFDocumentProxy } from 'pdfjs-dist/legacy/build/pdf.mjs';
import { corrupt, encrypted, type Extraction, type ReadEmbedded, UNREAD } from '../extraction';
import { heedingWarnings, type Library, openPdf } from './library';
import { Notes } from './notes';
import { readPage } from './page';

/** The pages of a PDF, then its forms, annotations, bookmarks and metadata, then the files attached to it. */
export async function readPdf(bytes: Buffer, extraction: Extraction, readEmbedded: ReadEmbedded): Promise<boolean> {
  // PDF.js would silently read only the first part of a file that is cut short.
  const lastObject = bytes.lastIndexOf('endobj');
  if (!['%%EOF', 'trailer'].some((ending) => bytes.lastIndexOf(ending) > lastObject)) throw corrupt('it is cut short');

  const library = await import('pdfjs-dist/legacy/build/pdf.mjs');
  const notes = new Notes();
  await heedingWarnings(extraction, async () => {
    const task = openPdf(library, bytes);
    try {
      await readDocument(library, await task.promise, extraction, notes);
    } catch (error) {
      throw error instanceof Error && error.name === 'PasswordException' ? encrypted() : error;
    } finally {
      await task.destroy();
    }
  });
  extraction.add(notes.toString());
  for (const { content, filename } of notes.files) {
    extraction.unpack(content.length);
    await readEmbedded(Buffer.from(content), filename);
  }
  return true;
}

async function readDocument(
  library: Library,
  pdf: PDFDocumentProxy,
  extraction: Extraction,
  notes: Notes,
): Promise<void> {
  for (let number = 1; number <= pdf.numPages; number += 1) {
    const page = await pdf.getPage(number);
    notes.addMarked([await page.getAnnotations({ intent: 'any' }), await page.getStructTree()]);
    notes.addAll(await page.getJSActions());
    await readPage(library, page, extraction, notes);
    page.cleanup();
  }
  const { info, metadata } = await pdf.getMetadata();
  if ('IsXFAPresent' in info && info.IsXFAPresent) extraction.unread.add(UNREAD.xfa);
  notes.addMarked([await pdf.getFieldObjects(), await pdf.getOutline(), await pdf.getAttachments()]);
  notes.addAll(await pdf.getJSActions());
  notes.addProperties(Object.entries(info), metadata?.getRaw() as unknown);
}
