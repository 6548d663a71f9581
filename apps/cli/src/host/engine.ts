import { setFlagsFromString } from 'node:v8';

/** V8's defaults are a browser tab's. These suit a server, and hold for every thread of the process. */
export function tuneEngine(): void {
  // On a large machine a heap may grow to four times its live size before it is collected. With many streams open, their
  // garbage would then take far more memory than they do.
  setFlagsFromString('--heap-growing-percent=50');
  // Optimising the parts of PGlite and Prisma that only a start runs takes 90 MB, which the process never gives back.
  setFlagsFromString('--wasm-tiering-budget=200000000');
  // Shrinking the heap after a quiet spell throws away the optimised code, and the next thousands of requests cost double.
  setFlagsFromString('--no-memory-reducer');
}
