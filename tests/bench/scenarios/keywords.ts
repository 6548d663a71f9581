import { createHash } from 'node:crypto';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { DEFAULT_ORG_SETTINGS, type Segment } from '@sallyport/contracts/proto';
import { Settings } from '@sallyport/platform/runtime';
import { inspectionConfig, withPart } from '@sallyport/policy/pipeline';
import { ScannerService } from '@sallyport/scanner-service';
import { prose } from '../prose';
import type { Scenario } from '../scenario';
import { percentilesOf } from '../statistics';

const LENGTH = 2048;
const WORDS = prose(LENGTH, 0).match(/[a-z]{3,}/g) ?? [];

/** Each starts with a word of the text, so that the search keeps entering keywords that it does not finish. */
function keywordAt(index: number): string {
  const letters = createHash('sha256').update(String(index)).digest().subarray(0, 8);
  return `${WORDS[index % WORDS.length]} ${String.fromCharCode(...letters.map((byte) => 0x61 + (byte % 26)))}`;
}

/** A function that times one scan under so many keywords. */
function timer(scanner: ScannerService, count: number): (index: number) => Promise<number> {
  const keywords = Array.from({ length: count }, (_, index) => keywordAt(index));
  const filter = {
    id: 'filter',
    name: 'filter',
    filter_type: 'keyword_block',
    priority: 0,
    config: { keywords },
  } as const;
  const part = inspectionConfig({ settings: DEFAULT_ORG_SETTINGS, filters: [filter] }).scanner;
  return async (index) => {
    const ending = ` ${keywords[index % count]}`;
    const text = prose(LENGTH - ending.length, index) + ending;
    const segments: Segment[] = [{ text, source: 'user', location: 'prompt', unfinished: false }];
    const request = { segments, canaryTokens: [], wantDecoded: false, caller: 'bench', filterIds: [filter.id] };
    const startedAt = performance.now();
    const { findings } = await withPart(part, (configDigest, config) =>
      scanner.scan({ ...request, configDigest, config }, { requestId: 'bench', deadline: Date.now() + 60_000 }),
    );
    const took = performance.now() - startedAt;
    if (!findings.some(({ keyword }) => keyword)) throw new Error('the scan missed its keyword');
    return took;
  };
}

export const keywordsScenario: Scenario = {
  name: 'keywords',
  summary: 'the scanner service over 2 KB of English, with 10 and with 100,000 keywords in turn',
  async run({ seconds, signal }) {
    const scanner = new ScannerService(new Settings({}));
    try {
      const [few, many] = [timer(scanner, 10), timer(scanner, 100_000)];
      const firstScan = await many(0);
      const measure = async (duration: number): Promise<[number[], number[]]> => {
        const times: [number[], number[]] = [[], []];
        for (const end = performance.now() + duration * 1000; performance.now() < end;) {
          times[0].push(await few(times[0].length));
          times[1].push(await many(times[1].length));
          await nextTurn(undefined, { signal });
        }
        return times;
      };
      await measure(seconds / 2);
      const times = await measure(seconds);
      const [small, large] = [percentilesOf('10 keywords', times[0]), percentilesOf('100,000 keywords', times[1])];
      return [
        ...small,
        ...large,
        {
          what: 'ratio at p50 (target: 2 or less)',
          value: (large[0]?.value ?? NaN) / (small[0]?.value ?? NaN),
          unit: 'x',
        },
        { what: 'first scan, which compiles them', value: firstScan, unit: 'ms' },
      ];
    } finally {
      await scanner.onApplicationShutdown();
    }
  },
};
