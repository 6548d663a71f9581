let ending: Promise<void> | undefined;

/**
 * Resolves once the event loop has read all that is waiting. Requests that wait for it go on side by side, a step at a time,
 * so each step's code and tables are fetched into the processor's cache once for all of them.
 */
export function endOfTurn(): Promise<void> {
  return (ending ??= new Promise((resolve) =>
    setImmediate(() => {
      ending = undefined;
      resolve();
    }),
  ));
}
