import type { Mode } from '../../support/product';
import { startProvider } from '../contenders/provider';
import { Tenant } from '../contenders/sallyport';
import { largeProse } from '../large-texts';
import { chatBody } from '../proxied';
import { interleave } from '../rounds';
import type { BenchOptions, Figure, Scenario } from '../scenario';
import { scoped } from '../scope';
import { overRounds, pooled } from '../statistics';
import { atMost, figureOf, ratio } from '../targets';
import { CHATS, type Chats, type Trial, trial, warmUp } from '../trial';

/** The default limit on a request's text. */
const LARGE_BYTES = 4 * 1024 * 1024;
const MARK = '########';
/** A p99 needs many requests. */
const RATE_FACTOR = 2;

/** One body with a new number in it each time, since making another would hold up the timing of the small requests. */
function largeChats(): Chats {
  const body = Buffer.from(chatBody(`${MARK} ${largeProse(LARGE_BYTES - MARK.length - 1, 0)}`));
  const at = body.indexOf(MARK);
  return {
    ...CHATS,
    isSensitive: () => true,
    bodyOf(index) {
      body.write(String(index).padEnd(MARK.length, '#'), at);
      return body;
    },
  };
}

function measure(mode: Mode, options: BenchOptions): Promise<Figure[]> {
  const { connections, seconds, signal } = options;
  return scoped(async (own) => {
    const small = await Tenant.start(mode, await startProvider(own), own);
    const large = await Tenant.of(`${mode}, the large texts`, small.product, await startProvider(own));
    const chats = largeChats();
    const largeTimes: number[] = [];
    const quiet = (): Promise<Trial> =>
      trial(small, CHATS, { connections, rate: options.rate * RATE_FACTOR, seconds, signal });
    const crowded = async (): Promise<Trial> => {
      let isOver = false;
      const [ours, theirs] = await Promise.all([
        quiet().finally(() => (isOver = true)),
        trial(large, chats, { connections: 1, until: () => isOver, signal }),
      ]);
      largeTimes.push(...theirs.times);
      return ours;
    };

    await warmUp(small, options);
    await trial(large, chats, { connections: 1, requests: 2, signal });
    const results = await interleave(Object.entries({ quiet, crowded }), options.rounds, ([, run]) => run());
    const figures = [...results].flatMap(([[state], trials]) => {
      const times = trials.map((each) => each.times);
      return [50, 99].map((percent) => ({
        what: `${state}, p${percent}`,
        of: mode,
        ...pooled(times, percent),
        unit: 'ms',
      }));
    });
    const [busy, calm] = ['crowded', 'quiet'].map((state) => figureOf(figures, mode, `${state}, p99`));
    return [
      ...figures,
      { what: 'a text of 4 MiB', of: mode, ...overRounds(largeTimes), unit: 'ms' },
      ...ratio(`${mode}: p99 beside 4 MiB texts against quiet`, busy, calm, atMost(3)),
    ];
  });
}

export const neighbourScenario: Scenario = {
  name: 'neighbour',
  summary: 'requests of 2 KB at a fixed rate, alone and while another organization sends 4 MiB texts without a pause',
  seconds: 2,
  async run(options) {
    const figures: Figure[] = [];
    for (const mode of ['serve', 'mesh'] as const)
      if (options.contenders.includes(mode)) figures.push(...(await measure(mode, options)));
    return figures;
  },
};
