import { createHash, randomUUID } from 'node:crypto';
import { createReadStream, statSync } from 'node:fs';
import { mkdir, readdir, rename, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { PinnedFile } from '@sallyport/ml/catalog';
import { causeOf } from '@sallyport/platform/runtime';
import { download, Interrupted, type Source } from './download';

const TRIES = 3;
/** A partial file that has not grown for this long has lost its writer. */
const ABANDONED_MS = 10 * 60_000;

export type FileState = 'ok' | 'missing' | 'corrupt';

/** The folder that holds models. A file gets its name only once it is whole, so several processes may share one. */
export class ModelFolder {
  constructor(readonly root: string) {}

  pathOf({ repository, revision, path }: PinnedFile): string {
    return join(this.root, repository, revision, path);
  }

  /** Says nothing of what is in the file. */
  has(file: PinnedFile): boolean {
    try {
      return statSync(this.pathOf(file)).isFile();
    } catch {
      return false;
    }
  }

  async stateOf(file: PinnedFile): Promise<FileState> {
    if (!this.has(file)) return 'missing';
    const hash = createHash('sha256');
    for await (const chunk of createReadStream(this.pathOf(file), { highWaterMark: 1 << 20 }))
      hash.update(chunk as Buffer);
    return hash.digest('hex') === file.sha256 ? 'ok' : 'corrupt';
  }

  /** Downloads each file that is missing or corrupt. An error names the file. */
  async pull(
    files: readonly PinnedFile[],
    source: Source,
    onProgress: (bytes: number, total: number) => void,
  ): Promise<void> {
    const states = await Promise.all(files.map((file) => this.stateOf(file)));
    const wanted = files.filter((_, index) => states[index] !== 'ok');
    const total = wanted.reduce((sum, { bytes }) => sum + bytes, 0);
    let done = 0;
    for (const file of wanted) {
      try {
        await this.fetch(file, source, (bytes) => onProgress(done + bytes, total));
      } catch (error) {
        throw new Error(`${file.repository}/${file.path}: ${causeOf(error)}`, { cause: error });
      }
      done += file.bytes;
    }
  }

  private async fetch(file: PinnedFile, source: Source, onProgress: (bytes: number) => void): Promise<void> {
    const path = this.pathOf(file);
    const partial = `${path}.${randomUUID()}.part`;
    await mkdir(dirname(path), { recursive: true });
    await removeAbandoned(dirname(path));
    for (let tried = 1; ; tried += 1) {
      try {
        await download(file, partial, source, onProgress);
        return await rename(partial, path);
      } catch (error) {
        await rm(partial, { force: true });
        if (tried === TRIES || source.signal?.aborted || !(error instanceof Interrupted)) throw error;
      }
    }
  }
}

async function removeAbandoned(folder: string): Promise<void> {
  for (const name of await readdir(folder)) {
    const path = join(folder, name);
    const changedAt = statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? Infinity;
    if (name.endsWith('.part') && changedAt < Date.now() - ABANDONED_MS) await rm(path, { force: true });
  }
}
