import { setFlagsFromString } from 'node:v8';

/** Replaces V8 defaults that are meant for a browser. The flags apply to every thread of the process. */
export function setV8Flags(): void {
  // On a large machine a heap may grow to four times its live size before it is collected. With many streams open, their
  // garbage would then take far more memory than they do.
  setFlagsFromString('--heap-growing-percent=50');
  // Optimising the parts of PGlite and Prisma that only a start runs takes 90 MB, which the process never gives back.
  setFlagsFromString('--wasm-tiering-budget=200000000');
  // Shrinking the heap after a quiet spell throws away the optimised code, and the next thousands of requests cost double.
  setFlagsFromString('--no-memory-reducer');
}
