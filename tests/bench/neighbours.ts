// How much one organization's traffic slows another's.
import type { Tenant } from './contenders/sallyport';
import { interleave } from './rounds';
import type { BenchOptions, Figure } from './scenario';
import { pooled } from './statistics';
import { atMost, figureOf, ratio } from './targets';
import { type Chats, trial, type Trial } from './trial';

/** A p99 needs many requests. */
const RATE_FACTOR = 2;

interface Sender {
  readonly tenant: Tenant;
  readonly chats: Chats;
}

/** Times our requests at a fixed rate, in turn alone and while the neighbour sends without a pause. */
export async function besideNeighbour(
  ours: Sender,
  neighbour: Sender & { readonly connections: number },
  { connections, rate, seconds, rounds, signal }: BenchOptions,
): Promise<{ figures: Figure[]; theirs: Trial[] }> {
  const theirs: Trial[] = [];
  const quiet = (): Promise<Trial> =>
    trial(ours.tenant, ours.chats, { connections, rate: rate * RATE_FACTOR, seconds, signal });
  const crowded = async (): Promise<Trial> => {
    let isOver = false;
    const [own, other] = await Promise.all([
      quiet().finally(() => (isOver = true)),
      trial(neighbour.tenant, neighbour.chats, { connections: neighbour.connections, until: () => isOver, signal }),
    ]);
    theirs.push(other);
    return own;
  };

  await trial(neighbour.tenant, neighbour.chats, { connections: 1, requests: 2, signal });
  const results = await interleave(Object.entries({ quiet, crowded }), rounds, ([, run]) => run());
  const figures = [...results].flatMap(([[state], trials]) => {
    const times = trials.map((each) => each.times);
    return [50, 99].map((percent) => ({
      what: `${state}, p${percent}`,
      of: ours.tenant.name,
      ...pooled(times, percent),
      unit: 'ms',
    }));
  });
  return { figures, theirs };
}

/** A percentile beside the neighbour, over the same when quiet. `texts` says what the neighbour sends. */
export function slowdownOf(figures: readonly Figure[], of: string, percent: number, texts: string): Figure[] {
  const [busy, calm] = ['crowded', 'quiet'].map((state) => figureOf(figures, of, `${state}, p${percent}`));
  return ratio(`${of}: p${percent} beside ${texts} against quiet`, busy, calm, atMost(3));
}
