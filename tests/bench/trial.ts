import { causeOf } from '@sallyport/platform/runtime';
import type { Contender } from './contenders/contender';
import { drive, type Pace, type Traffic } from './drive';
import { isSensitive, prompt } from './prompts';
import { CHAT, chatBody } from './proxied';
import type { BenchOptions } from './scenario';
import { type ByProcess, cpuMsOf, memoryGauge } from './usage';

export interface Chats extends Traffic {
  /** Whether this request holds a value to redact. */
  isSensitive(index: number): boolean;
}

export interface Trial {
  /** Of each request, in milliseconds. */
  readonly times: number[];
  /** Until the last record was stored. */
  readonly seconds: number;
  /** The part of that which came after the last answer. */
  readonly drainMs: number;
  readonly cpuMs: ByProcess;
  /** Samples of resident memory, from before the first request to after the last record. */
  readonly memoryMb: ByProcess[];
}

/** Enough requests for V8 to have optimised their whole path. */
const WARM_AFTER = 10_000;

/** Prompts of 2 KB that never repeat. */
export const CHATS: Chats = {
  path: CHAT,
  bodyOf: (index) => chatBody(prompt(index)),
  isSensitive,
  isRight: (_, answer, status) => status === 200 && /"content": ?"Case /.test(answer),
};

/** Sends traffic, and throws unless the provider and the audit log got exactly what they should. */
export async function trial(contender: Contender, chats: Chats, pace: Pace, sampleMs = 250): Promise<Trial> {
  const { processes, sent: first } = contender;
  const gauge = memoryGauge(processes);
  const memoryMb = [gauge()];
  const sampler = setInterval(() => memoryMb.push(gauge()), sampleMs);
  try {
    const [cpuBefore, startedAt] = [cpuMsOf(processes), performance.now()];
    const { times } = await drive(contender, chats, pace, first);
    const answeredAt = performance.now();
    contender.sent += times.length;
    await contender.drain?.();
    const endedAt = performance.now();
    const cpuMs = Object.entries(cpuMsOf(processes)).map(([name, ms]) => [name, ms - (cpuBefore[name] ?? 0)] as const);
    memoryMb.push(gauge());
    await requireArrivals(contender, times.length, times.filter((_, at) => chats.isSensitive(first + at)).length);
    const seconds = (endedAt - startedAt) / 1000;
    return { times, seconds, drainMs: endedAt - answeredAt, cpuMs: Object.fromEntries(cpuMs), memoryMb };
  } catch (error) {
    throw new Error(`${contender.name}: ${causeOf(error)}`, { cause: error });
  } finally {
    clearInterval(sampler);
  }
}

/** The values must all arrive by way of a gateway that does not inspect, which shows that the provider would see them. */
async function requireArrivals({ provider, inspects }: Contender, requests: number, values: number): Promise<void> {
  const expected = JSON.stringify({ requests, sensitive: inspects ? 0 : values, redacted: inspects ? values : 0 });
  const arrived = JSON.stringify(await provider.arrivals());
  if (arrived !== expected) throw new Error(`the provider counted ${arrived}, not ${expected}`);
}

/** Full load until the contender is warm, for at most five times the length of a measurement. */
export function warmUp(contender: Contender, { connections, seconds, signal }: BenchOptions): Promise<Trial> {
  const requests = contender.warmAfter ?? WARM_AFTER;
  return trial(contender, CHATS, { connections, requests, seconds: seconds * 5, signal });
}

export function perSecond({ times, seconds }: Trial): number {
  return times.length / seconds;
}
