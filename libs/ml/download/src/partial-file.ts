import { statSync } from 'node:fs';
import { type FileHandle, open } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { tryLock } from 'fs-native-extensions';

const POLL_MS = 200;

/** Opens a file for appending, once no other process holds it. Closing it, or the end of this process, releases it. */
export async function openLocked(path: string, signal?: AbortSignal): Promise<FileHandle> {
  for (; ; await sleep(POLL_MS, undefined, { signal })) {
    const handle = await open(path, 'a');
    const { ino } = await handle.stat();
    // The last holder may have renamed or removed the file since it was opened here.
    if (tryLock(handle.fd) && statSync(path, { throwIfNoEntry: false })?.ino === ino) return handle;
    await handle.close();
  }
}
