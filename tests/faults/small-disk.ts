import { execFileSync, spawnSync } from 'node:child_process';
import { appendFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { errorCode } from '@sallyport/platform/runtime';
import type { Fault } from './faults';

const SIZE_MIB = 256;

/** A small file system in memory, over a scratch folder, so that a disk can be full while no real one is. */
export class SmallDisk {
  private constructor(private readonly folder: string) {}

  /** Undefined where this user may not mount one. */
  static mount(folder: string): SmallDisk | undefined {
    const { status } = spawnSync('mount', ['-t', 'tmpfs', '-o', `size=${SIZE_MIB}m,mode=700`, 'tmpfs', folder]);
    return status === 0 ? new SmallDisk(folder) : undefined;
  }

  /** Whatever room the product frees is taken from it again. */
  fault(name: string): Fault {
    const ballast = join(this.folder, 'ballast');
    const blocks = [1024 * 1024, 4096].map((size) => Buffer.alloc(size));
    const fill = (): void => {
      for (const block of blocks) {
        try {
          for (let count = 0; count <= SIZE_MIB; count += 1) appendFileSync(ballast, block);
        } catch (error) {
          if (errorCode(error) !== 'ENOSPC') throw error;
        }
      }
    };
    return {
      name,
      sparesSwitch: false,
      async during(_product, work) {
        fill();
        const timer = setInterval(fill, 10);
        await work().finally(() => {
          clearInterval(timer);
          rmSync(ballast);
        });
      },
    };
  }

  unmount(): void {
    execFileSync('umount', ['--lazy', this.folder]);
  }
}
