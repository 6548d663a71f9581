import type { Caller } from '../support/caller';
import { newOrg, type Org } from '../support/org';
import type { Product } from '../support/product';
import { cpuMsOfTree } from './cpu';
import { drive, type Driven, type Traffic } from './drive';
import type { BenchOptions, Figure } from './scenario';
import { percentilesOf } from './statistics';

/** The fields of a key whose rate limit is counted, but out of the way. */
export const UNHINDERED = { rate_limit_per_minute: 2 ** 31 - 1 };

/**
 * Sends traffic as fast as the product answers it. The time and the CPU count until the last audit record is stored,
 * so that no work is left outside the measurement.
 */
export async function measureLoad(product: Product, traffic: Traffic, options: BenchOptions): Promise<Figure[]> {
  const org = await newOrg(product);
  const cpuMs = (): number => cpuMsOfTree(product.processes.main ?? 0);
  await untilStored(org, traffic, { ...options, seconds: options.seconds / 2 });

  const [cpuBefore, startedAt] = [cpuMs(), performance.now()];
  const times = await untilStored(org, traffic, options);
  const seconds = (performance.now() - startedAt) / 1000;
  return [
    { what: 'throughput', value: times.length / seconds, unit: 'requests/s' },
    { what: 'CPU of all processes', value: (cpuMs() - cpuBefore) / times.length, unit: 'ms/request' },
    ...percentilesOf(`latency at ${options.connections} connections`, times),
  ];
}

/** Gives the time that each request took. */
async function untilStored(org: Org, traffic: Traffic, options: BenchOptions): Promise<number[]> {
  const caller = await org.newKey(UNHINDERED);
  const { times, requestId } = await sendTraffic(caller, traffic, options);
  await org.recordOf({ requestId });
  return times;
}

export function sendTraffic({ url, key }: Caller, traffic: Traffic, options: BenchOptions): Promise<Driven> {
  const { seconds, connections, signal } = options;
  return drive({ url, headers: { authorization: `Bearer ${key}` } }, traffic, { seconds, connections, signal });
}
