import { setTimeout as sleep } from 'node:timers/promises';
import { startProvider } from '../contenders/provider';
import { Tenant } from '../contenders/sallyport';
import { LARGE_TEXTS, largeProse, type LargeText } from '../large-texts';
import { chatBody } from '../proxied';
import { interleave } from '../rounds';
import type { BenchOptions, Figure, Scenario } from '../scenario';
import { scoped } from '../scope';
import { overRounds } from '../statistics';
import { atMost, ratio } from '../targets';
import { CHATS, trial, type Trial } from '../trial';
import { total } from '../usage';

const SIZES = { '100 KB': 100_000, '1 MB': 1_000_000 };
const SAMPLE_MS = 5;
/** A heap has about this much room to spare, so resident memory cannot show a smaller need. */
const LEAST_RISE_MB = 5;

/** The largest rise from any earlier sample, so that memory which the start-up gives back hides none. */
function riseOf(trials: readonly Trial[]): number {
  let [lowest, rise] = [Infinity, LEAST_RISE_MB];
  for (const mb of trials.flatMap(({ memoryMb }) => memoryMb.map((sample) => total(sample)))) {
    lowest = Math.min(lowest, mb);
    rise = Math.max(rise, mb - lowest);
  }
  return rise;
}

/** On a server of its own, since a process keeps memory that an earlier text made it take. */
function measure(kind: string, textOf: LargeText, { rounds, seconds, signal }: BenchOptions): Promise<Figure[]> {
  return scoped(async (own) => {
    const tenant = await Tenant.start('rules', await startProvider(own), own);
    const send = (make: LargeText, bytes: number, sampleMs?: number): Promise<Trial> => {
      const body = Buffer.from(chatBody(make(bytes, tenant.sent)));
      const chats = { ...CHATS, bodyOf: () => body, isSensitive: () => true };
      return trial(tenant, chats, { connections: 1, requests: 1, signal }, sampleMs);
    };
    // Starts the workers, whose own memory would flatter the ratio.
    for (let count = 0; count < 4; count += 1) await send(largeProse, SIZES['100 KB'] / 2);
    await sleep(seconds * 1000, undefined, { signal });

    const watched: Trial[] = [];
    const memory: Figure[] = [];
    for (const [size, bytes] of Object.entries(SIZES)) {
      for (let count = 0; count < 3; count += 1) watched.push(await send(textOf, bytes, SAMPLE_MS));
      memory.push({ what: `memory added by ${size}`, of: kind, value: riseOf(watched), unit: 'MB' });
    }
    const results = await interleave(Object.entries(SIZES), rounds, ([, bytes]) => send(textOf, bytes));
    const time = [...results].map(([[size], trials]) => ({
      what: `time for ${size}`,
      of: kind,
      ...overRounds(trials.flatMap(({ times }) => times)),
      unit: 'ms',
    }));
    return Object.entries({ time, memory }).flatMap(([what, figures]) => [
      ...figures,
      ...ratio(`${kind}: ${what}, 1 MB against 100 KB`, figures[1], figures[0], atMost(12)),
    ]);
  });
}

export const sizesScenario: Scenario = {
  name: 'sizes',
  summary: 'prompts of 100 KB and of 1 MB through `serve`, of prose and of each hostile kind',
  seconds: 1,
  async run(options) {
    const figures: Figure[] = [];
    for (const [kind, textOf] of Object.entries(LARGE_TEXTS)) figures.push(...(await measure(kind, textOf, options)));
    return figures;
  },
};
