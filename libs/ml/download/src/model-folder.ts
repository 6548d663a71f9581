import { createHash } from 'node:crypto';
import { createReadStream, statSync } from 'node:fs';
import { type FileHandle, mkdir, rename, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { PinnedFile } from '@sallyport/ml/catalog';
import { causeOf } from '@sallyport/platform/runtime';
import { downloadRest, type Source, TemporaryFailure } from './download';
import { openLocked } from './partial-file';

/** How many tries in a row may bring nothing new. */
const TRIES = 3;
const PAUSE_MS = 250;
/** If the hub asks for a longer wait, the download fails, and the caller decides whether to wait. */
const LONGEST_WAIT_MS = 60_000;

export type FileState = 'ok' | 'missing' | 'corrupt';

/** The folder that holds models. A file gets its name only once it is whole, so several processes may share the folder. */
export class ModelFolder {
  constructor(readonly root: string) {}

  pathOf({ repository, revision, path }: PinnedFile): string {
    return join(this.root, repository, revision, path);
  }

  /** Whether the file exists. Its content is not checked. */
  has(file: PinnedFile): boolean {
    try {
      return statSync(this.pathOf(file)).isFile();
    } catch {
      return false;
    }
  }

  async stateOf(file: PinnedFile): Promise<FileState> {
    if (!this.has(file)) return 'missing';
    return (await sha256Of(this.pathOf(file))) === file.sha256 ? 'ok' : 'corrupt';
  }

  /** The files that are missing or corrupt. */
  async lacking(files: readonly PinnedFile[]): Promise<PinnedFile[]> {
    const states = await Promise.all(files.map((file) => this.stateOf(file)));
    return files.filter((_, index) => states[index] !== 'ok');
  }

  /** Downloads each file that is missing or corrupt, from where an earlier download stopped. An error names the file. */
  async pull(
    files: readonly PinnedFile[],
    source: Source,
    onProgress: (bytes: number, total: number) => void,
  ): Promise<void> {
    const wanted = await this.lacking(files);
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
    const partialPath = `${path}.part`;
    await mkdir(dirname(path), { recursive: true });
    const partial = await openLocked(partialPath, source.signal);
    try {
      // Another process may have finished the file while this one waited for the lock.
      if ((await this.stateOf(file)) === 'ok') return await rm(partialPath);
      await withRetries(partial, source.signal, async () => {
        await downloadRest(file, partial, source, onProgress);
        await requirePinned(file, partial, partialPath);
      });
      await rename(partialPath, path);
    } catch (error) {
      if ((await partial.stat()).size === 0) await rm(partialPath, { force: true });
      throw error;
    } finally {
      await partial.close();
    }
  }
}

/** Repeats `attempt` after a temporary failure. A try that gets further into the file than any before it is free. */
async function withRetries(
  partial: FileHandle,
  signal: AbortSignal | undefined,
  attempt: () => Promise<void>,
): Promise<void> {
  for (let [failures, furthest] = [0, 0]; ;) {
    try {
      return await attempt();
    } catch (error) {
      const { size } = await partial.stat();
      failures = size > furthest ? 0 : failures + 1;
      furthest = Math.max(furthest, size);
      if (!(error instanceof TemporaryFailure) || failures === TRIES || error.retryAfterMs > LONGEST_WAIT_MS)
        throw error;
      await sleep(Math.max(error.retryAfterMs, PAUSE_MS * failures), undefined, { signal });
    }
  }
}

/** Empties a download that is not the pinned file, since there is no telling which part of it is wrong. */
async function requirePinned(file: PinnedFile, partial: FileHandle, path: string): Promise<void> {
  if ((await sha256Of(path)) === file.sha256) return;
  const { size } = await partial.stat();
  await partial.truncate(0);
  throw new TemporaryFailure(
    size > file.bytes ? 'it is longer than it should be' : 'what arrived has the wrong SHA-256',
  );
}

async function sha256Of(path: string): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of createReadStream(path, { highWaterMark: 1 << 20 })) hash.update(chunk as Buffer);
  return hash.digest('hex');
}
