import { chmodSync, existsSync, mkdirSync, openSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { newSecret } from '@sallyport/platform/crypto';
import type { MasterKeySource } from '@sallyport/platform/db';
import { causeOf, errorCode, StartupError } from '@sallyport/platform/runtime';
import { tryLock } from 'fs-native-extensions';

export const MASTER_KEY_FILE = 'master.key';
export const MASTER_KEY_VARIABLE = 'SALLYPORT_MASTER_KEY';

const CAUSES: Record<string, string> = {
  EACCES: 'permission denied',
  EPERM: 'it belongs to another user',
  EEXIST: 'it is a file',
  ENOTDIR: 'part of its path is a file',
  ENOSPC: 'the disk is full',
  EROFS: 'it is read-only',
};

/** The data folder, private to its owner and held by this process alone. The kernel drops the lock however the process ends. */
export class DataFolder {
  constructor(readonly path: string) {
    let locked: boolean;
    try {
      mkdirSync(path, { recursive: true, mode: 0o700 });
      locked = tryLock(openSync(this.file('lock'), 'a+', 0o600));
    } catch (error) {
      throw new StartupError(
        `cannot use the data folder ${path}: ${CAUSES[errorCode(error) ?? ''] ?? causeOf(error)} (SALLYPORT_DATA_DIR sets it)`,
      );
    }
    if (!locked)
      throw new StartupError(
        `the data folder ${path} is in use by another Sallyport, which must stop first (SALLYPORT_DATA_DIR sets it)`,
      );
  }

  file(name: string): string {
    return join(this.path, name);
  }

  /** A folder inside that only the owner may enter, whatever the data folder's own mode. */
  folder(name: string): string {
    mkdirSync(this.file(name), { recursive: true, mode: 0o700 });
    chmodSync(this.file(name), 0o700);
    return this.file(name);
  }

  /** Replaces a file in one step, so that no reader and no crash finds half of it. */
  write(name: string, content: string, options: { flush?: boolean } = {}): string {
    writeFileSync(this.file(`${name}.new`), content, { mode: 0o600, ...options });
    renameSync(this.file(`${name}.new`), this.file(name));
    return this.file(name);
  }

  /** A secret that is made on first use, and kept. */
  secret(name: string): string {
    if (!existsSync(this.file(name))) this.write(name, `${newSecret()}\n`, { flush: true });
    return readFileSync(this.file(name), 'utf8').trim();
  }

  masterKey(given: string | undefined): MasterKeySource {
    return (isNew) => {
      if (given) return { key: given, origin: MASTER_KEY_VARIABLE };
      const origin = this.file(MASTER_KEY_FILE);
      if (!isNew && !existsSync(origin))
        throw new StartupError(`this database needs its master key: set SALLYPORT_MASTER_KEY, or restore ${origin}`);
      return { key: this.secret(MASTER_KEY_FILE), origin };
    };
  }
}
