import { setFlagsFromString } from 'node:v8';

/** V8's defaults spend memory freely. These hold for every thread of the process. */
export function tuneEngine(): void {
  // On a large machine a heap may grow to four times its live size before it is collected. With many streams open, their
  // garbage would then take far more memory than they do.
  setFlagsFromString('--heap-growing-percent=50');
  // Optimising the parts of PGlite and Prisma that only a start runs takes 90 MB, which the process never gives back.
  setFlagsFromString('--wasm-tiering-budget=200000000');
}
