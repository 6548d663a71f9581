import { mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { RequestError } from '@sallyport/contracts/proto';
import { readCorpus } from './corpus';
import { ENTRY_BYTES, MAGIC } from './format';
import { inOrder, Partitions } from './sort';

export interface ImportOptions {
  /** How many entries are sorted in memory at once. */
  readonly sortEntries?: number;
  /** Called as the index is written, after all of the corpus has been read. */
  readonly onWritten?: (written: number, total: number) => void;
  readonly signal?: AbortSignal;
}

/**
 * Builds an index from a corpus in any order, in constant memory. The index at `path` is replaced in one step, and only
 * if all of the corpus was sound. Gives the number of entries.
 */
export async function importCorpus(
  chunks: AsyncIterable<Buffer>,
  path: string,
  options: ImportOptions = {},
): Promise<number> {
  const { sortEntries = 2 ** 20, onWritten, signal } = options;
  mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  const scratch = mkdtempSync(`${path}.import-`);
  try {
    const partitions = new Partitions(join(scratch, 'part'));
    let total = 0;
    await readCorpus(chunks, (entry) => {
      total += 1;
      partitions.add(entry);
    });
    if (total === 0) throw new RequestError('invalid', 'it holds no hashes');

    const draft = await open(join(scratch, 'index'), 'w');
    try {
      await draft.appendFile(MAGIC);
      let written = 0;
      for (const entries of inOrder(partitions, new BigUint64Array(sortEntries))) {
        signal?.throwIfAborted();
        await draft.appendFile(entries);
        written += entries.length / ENTRY_BYTES;
        onWritten?.(written, total);
      }
      await draft.sync();
    } finally {
      await draft.close();
    }
    renameSync(join(scratch, 'index'), path);
    return total;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
