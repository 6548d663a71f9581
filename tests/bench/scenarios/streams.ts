import { setTimeout as sleep } from 'node:timers/promises';
import { succeedsWithin } from '@sallyport/platform/runtime';
import { newOrg } from '../../support/org';
import { residentMb } from '../memory';
import { OpenStream } from '../open-stream';
import { prose } from '../prose';
import { addProvider, withProxy } from '../proxied';
import type { BenchOptions, Figure, Scenario } from '../scenario';
import { percentilesOf } from '../statistics';

const PROMPT_LENGTH = 500;
const OPEN_STREAMS = 1000;
/** A provider that cannot write for this long is taken to be waiting for the client. */
const STALLED_MS = 3000;
/** Far more than the sockets' buffers hold. */
const UNREAD_LIMIT_BYTES = 200e6;
/** The sockets could buffer all the text that a response may have, so the chunks are padded, in the field that OpenAI pads. */
const PADDING = { obfuscation: 'x'.repeat(32 * 1024) };

interface Rig extends BenchOptions {
  readonly open: () => Promise<OpenStream>;
  readonly memoryMb: () => number;
}

/** Under the starter policy, in one process. */
function streamScenario(name: string, summary: string, measure: (rig: Rig) => Promise<Figure[]>): Scenario {
  return {
    name: `streams-${name}`,
    summary,
    run: (options) =>
      withProxy('serve', async (product, mock) => {
        const org = await newOrg(product);
        await addProvider(org, mock);
        let opened = 0;
        const open = (): Promise<OpenStream> => {
          options.signal.throwIfAborted();
          return OpenStream.open(org.admin, mock, prose(PROMPT_LENGTH, opened++));
        };
        return measure({ ...options, open, memoryMb: () => residentMb(product.processes.main) });
      }),
  };
}

/** Each with the space before it, as a model writes them. */
function wordsOf(text: string): string[] {
  return text.match(/\s*\S+/g) ?? [];
}

/** After each word, how many words the client lacks, in whole or in part. */
async function heldBack(stream: OpenStream, text: string): Promise<number[]> {
  const held: number[] = [];
  let [sent, received] = ['', ''];
  for (const word of wordsOf(text)) {
    await stream.write([word]);
    sent += word;
    received += await stream.catchUp();
    if (!sent.startsWith(received)) throw new Error(`harmless text was changed: ${received.slice(-300)}`);
    held.push(wordsOf(sent.slice(received.length)).length);
  }
  return held;
}

export const holdBackScenario = streamScenario(
  'held',
  'words that the client lacks after each word of ordinary English, under the starter policy',
  async ({ open }) => {
    const held = await heldBack(await open(), prose(4000, 0));
    return percentilesOf('held back', held).map((figure) => ({ ...figure, unit: 'words' }));
  },
);

export const slowClientScenario = streamScenario(
  'slow',
  'a provider that writes 32 KB chunks as fast as it can, to a client that has stopped reading',
  async ({ open, memoryMb, signal }) => {
    await heldBack(await open(), prose(1000, 0));
    const [stream, before] = [await open(), memoryMb()];
    let [sent, bytes] = ['', 0];
    for (let index = 0, isMoving = true; isMoving; index += 1) {
      signal.throwIfAborted();
      if (bytes > UNREAD_LIMIT_BYTES) throw new Error('the gateway goes on reading, though its client does not');
      const text = ` ${prose(200, index)}`;
      sent += text;
      isMoving = await succeedsWithin(
        STALLED_MS,
        stream.write([text], PADDING).then((size) => (bytes += size)),
      );
    }
    const figures = [
      { what: 'read from the provider, or buffered', value: bytes / 1e6, unit: 'MB' },
      { what: 'memory added', value: memoryMb() - before, unit: 'MB' },
    ];
    const received = await stream.catchUp();
    if (!sent.startsWith(received) || sent.length - received.length > 2000)
      throw new Error('the client did not get the text once it read on');
    return figures;
  },
);

export const openStreamsScenario = streamScenario(
  'open',
  `${OPEN_STREAMS.toLocaleString('en')} streams held open, while each brings 2,000 characters`,
  async ({ open, memoryMb, seconds, signal }) => {
    await heldBack(await open(), prose(1000, 0));
    // Memory that the start-up has yet to give back would hide some of the growth.
    await sleep(seconds * 1000, undefined, { signal });
    const before = memoryMb();
    const streams: OpenStream[] = [];
    while (streams.length < OPEN_STREAMS) streams.push(await open());
    let peak = before;
    for (let round = 0; round < 20; round += 1) {
      await Promise.all(
        streams.map(async (stream, index) => {
          await stream.write(wordsOf(` ${prose(99, index + round)}`));
          await stream.catchUp();
        }),
      );
      peak = Math.max(peak, memoryMb());
    }
    return [
      { what: 'memory before', value: before, unit: 'MB' },
      { what: 'memory added, at the peak', value: peak - before, unit: 'MB' },
    ];
  },
);
