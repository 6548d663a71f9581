import { createHash } from 'node:crypto';
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { type Bucket, BUCKETS, ENTRY_BYTES, MAGIC } from './format';

/**
 * The worst bucket of each group of secrets, from the index at `path`. It is searched on disk, and opened for each
 * call, so a new import holds at once. Throws if it is missing or damaged.
 */
export function lookUpBreaches(path: string, groups: readonly (readonly string[])[]): (Bucket | undefined)[] {
  const file = openSync(path, 'r');
  try {
    const entry = Buffer.alloc(ENTRY_BYTES);
    const count = (fstatSync(file).size - MAGIC.length) / ENTRY_BYTES;
    readSync(file, entry, 0, ENTRY_BYTES, 0);
    if (!entry.equals(MAGIC) || !Number.isInteger(count)) throw new Error('the file is not a breach index');
    const entryAt = (index: number): bigint => {
      readSync(file, entry, 0, ENTRY_BYTES, MAGIC.length + index * ENTRY_BYTES);
      return entry.readBigUInt64BE();
    };
    return groups.map((secrets) => BUCKETS[Math.max(...secrets.map((secret) => search(secret, count, entryAt)))]);
  } finally {
    closeSync(file);
  }
}

/** The bucket of the last entry with a secret's hash, which is its worst, or -1. */
function search(secret: string, count: number, entryAt: (index: number) => bigint): number {
  const highest = createHash('sha1').update(secret).digest().readBigUInt64BE() | 3n;
  let [low, high] = [0, count];
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (entryAt(middle) <= highest) low = middle + 1;
    else high = middle;
  }
  const last = low > 0 ? entryAt(low - 1) : undefined;
  return last !== undefined && (last | 3n) === highest ? Number(last & 3n) : -1;
}
