import { createReadStream, statSync } from 'node:fs';
import { addAbortSignal, type Readable } from 'node:stream';
import { importCorpus } from '@sallyport/detection/breach-index';
import { causeOf, Settings, StartupError } from '@sallyport/platform/runtime';
import { SingleBar } from 'cli-progress';

/** Builds the breach index where the scanner looks for it. A running server uses it from its next request. */
export async function importBreaches(file: string): Promise<void> {
  const { credintFile } = new Settings(process.env);
  const interruption = new AbortController();
  const { signal } = interruption;
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(name, () => interruption.abort());
  // Away from a terminal, a line now and then.
  const bar = new SingleBar({
    format: '{stage} {bar} {percentage}%',
    noTTYOutput: true,
    notTTYSchedule: 10_000,
    clearOnComplete: true,
  });

  async function* counted(input: Readable): AsyncGenerator<Buffer> {
    for await (const chunk of addAbortSignal(signal, input) as AsyncIterable<Buffer>) {
      bar.increment(chunk.length);
      yield chunk;
    }
  }
  const onWritten = (written: number, total: number): void => {
    bar.setTotal(total);
    bar.update(written, { stage: 'Sorting' });
  };

  try {
    // The size of a pipe is not known, so its bar stays empty until the sorting.
    bar.start((file === '-' ? 0 : statSync(file).size) || Number.MAX_SAFE_INTEGER, 0, { stage: 'Reading' });
    const count = await importCorpus(counted(file === '-' ? process.stdin : createReadStream(file)), credintFile, {
      onWritten,
      signal,
    });
    bar.stop();
    console.log(`Indexed ${count.toLocaleString('en')} hashes in ${credintFile}`);
  } catch (error) {
    bar.stop();
    throw new StartupError(
      `${file} was not imported, and the index is unchanged: ${signal.aborted ? 'interrupted' : causeOf(error)}`,
    );
  }
}
