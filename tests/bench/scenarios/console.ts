import type { AuditRecord } from '@sallyport/platform/audit-records';
import type { Browser, Page, Request } from 'playwright-core';
import { settled, signIn, startBrowser } from '../../support/browser';
import { bodyOf } from '../../support/caller';
import type { Org } from '../../support/org';
import type { Figure, Scenario } from '../scenario';
import { median } from '../statistics';
import { atMost } from '../targets';
import { atTwoSizes, recordAt } from './audit';

const HOUR_MS = 3_600_000;
/** Records go round these hours, so both logs fill the same charts, and all of each lies within the 7-day view. */
const HOURS = 6 * 24;
const LOADS = { warmUp: 3, timed: 15 };

function recordOf(now: number, index: number): Partial<AuditRecord> {
  const record = recordAt(index);
  return {
    ...record,
    timestamp: new Date(now - (Math.floor(index / 7) % HOURS) * HOUR_MS).toISOString(),
    latency_ms: 1 + ((index * 31) % 97),
    usage: record.provider ? { prompt_tokens: 900, completion_tokens: 200 } : undefined,
  };
}

/** Waits until the overview is whole, and says that it counts every record. */
async function drawn(page: Page, count: number): Promise<void> {
  await page.getByRole('link', { name: `Requests ${count.toLocaleString('en-US')} ` }).waitFor();
  await settled(page);
}

async function medianMs(work: () => Promise<unknown>): Promise<number> {
  const times: number[] = [];
  for (let round = 0; round < LOADS.warmUp + LOADS.timed; round += 1) {
    const startedAt = performance.now();
    await work();
    times.push(performance.now() - startedAt);
  }
  return median(times.slice(LOADS.warmUp));
}

/** `scriptBytes` is what came over the wire into an empty cache, from the sign-in form to the whole overview. */
async function measure(
  browser: Browser,
  { admin }: Org,
  count: number,
): Promise<{ scriptBytes: number; times: Figure[] }> {
  const page = await browser.newPage({ locale: 'en-US' });
  try {
    const requests: Request[] = [];
    page.on('request', (request) => requests.push(request));
    await page.goto(`${admin.url}/?range=7d`);
    await signIn(page, admin.key);
    await drawn(page, count);
    const sizes = await Promise.all(
      requests.filter((each) => each.resourceType() === 'script').map((each) => each.sizes()),
    );
    const counts =
      requests.map((each) => each.url().slice(admin.url.length)).find((path) => path.includes('/counts?')) ?? '';
    const times = [
      {
        what: 'the 7-day overview, from a reload until it is drawn',
        value: await medianMs(() => page.reload().then(() => drawn(page, count))),
        unit: 'ms',
      },
      {
        what: 'its request for the counts alone',
        value: await medianMs(async () => bodyOf(await admin.get(counts))),
        unit: 'ms',
      },
    ];
    return { scriptBytes: sizes.reduce((sum, { responseBodySize }) => sum + responseBodySize, 0), times };
  } finally {
    await page.close();
  }
}

export const consoleScenario: Scenario = {
  name: 'console',
  summary: 'the overview in Chromium with 10,000 records for each of --seconds, then ten times as many',
  seconds: 10,
  async run(options) {
    const browser = await startBrowser();
    try {
      const now = Date.now();
      let scriptBytes = NaN;
      const take = async (_product: unknown, org: Org, count: number): Promise<Figure[]> => {
        const measured = await measure(browser, org, count);
        ({ scriptBytes } = measured);
        return measured.times;
      };
      const times = await atTwoSizes(options, (index) => recordOf(now, index), take, atMost(2));
      return [
        { what: "the first page's compressed script", value: scriptBytes / 1000, unit: 'KB', target: atMost(300) },
        ...times,
      ];
    } finally {
      await browser.close();
    }
  },
};
