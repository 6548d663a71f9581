interface Stoppable {
  stop(): Promise<unknown>;
}

/** Takes charge of something that has been started, and gives it back. */
export type Own = <Started extends Stoppable>(started: Started) => Started;

/** Runs `work`, then stops all that it started, newest first. */
export async function scoped<Result>(work: (own: Own) => Promise<Result>): Promise<Result> {
  const owned: Stoppable[] = [];
  try {
    return await work((started) => {
      owned.unshift(started);
      return started;
    });
  } finally {
    for (const started of owned) await started.stop();
  }
}
