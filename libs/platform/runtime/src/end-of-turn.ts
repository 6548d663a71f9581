let ending: Promise<void> | undefined;

/**
 * Resolves once the event loop has handled all pending I/O. Requests that wait for it then advance together, one step
 * at a time, so each step's code and tables are loaded into the CPU cache once for all of them.
 */
export function endOfTurn(): Promise<void> {
  return (ending ??= new Promise((resolve) =>
    setImmediate(() => {
      ending = undefined;
      resolve();
    }),
  ));
}
