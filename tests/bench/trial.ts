import { causeOf } from '@sallyport/platform/runtime';
import type { Contender } from './contenders/contender';
import { drive, type Pace, type Traffic } from './drive';
import { isSensitive, prompt } from './prompts';
import { CHAT, chatBody } from './proxied';
import { type ChatRecord, lacksSecondOpinion } from './records';
import type { BenchOptions, Figure } from './scenario';
import { type ByProcess, cpuMsOf, memoryGauge } from './usage';

export interface Chats extends Traffic {
  /** Whether this request holds a value to redact. */
  isSensitive(index: number): boolean;
  /** Real text may hold further values to redact, and now and then something that policy blocks. */
  readonly isReal?: boolean;
  /** Policy may block any number of these requests. */
  readonly isHostile?: boolean;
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
  /** How many requests policy blocked. */
  readonly blocked: number;
  /** Each request's record, from a contender that has models. */
  readonly records: ChatRecord[];
}

/** Enough requests for V8 to have optimised their whole path. */
const WARM_AFTER = 10_000;
/** A refusal is quicker than a proxied request, so more of them than this would flatter the figures. */
const MOST_BLOCKED = 0.01;

/** Generated prompts of 2 KB that never repeat. */
export const CHATS: Chats = {
  path: CHAT,
  bodyOf: (index) => chatBody(prompt(index)),
  isSensitive,
  isRight: (_, answer, status) => status === 200 && /"content": ?"Case /.test(answer),
};

/** Sends traffic, and throws unless the provider and the audit log got exactly what they should. */
export async function trial(contender: Contender, chats: Chats, pace: Pace, sampleMs = 250): Promise<Trial> {
  const { processes, sent: first } = contender;
  const blocked = new Set<number>();
  const mayBlock = contender.inspects && (chats.isReal || chats.isHostile);
  const isRight: Traffic['isRight'] = (index, answer, status, requestId) => {
    if (!mayBlock || status !== 403 || !answer.includes('policy_blocked'))
      return chats.isRight(index, answer, status, requestId);
    blocked.add(index);
    return true;
  };
  await contender.emptyCaches?.();
  const gauge = memoryGauge(processes);
  const memoryMb = [gauge()];
  const sampler = setInterval(() => memoryMb.push(gauge()), sampleMs);
  try {
    const [cpuBefore, startedAt] = [cpuMsOf(processes), performance.now()];
    const { times } = await drive(contender, { ...chats, isRight }, pace, first);
    const answeredAt = performance.now();
    contender.sent += times.length;
    await contender.drain?.();
    const endedAt = performance.now();
    const cpuMs = Object.entries(cpuMsOf(processes)).map(([name, ms]) => [name, ms - (cpuBefore[name] ?? 0)] as const);
    memoryMb.push(gauge());
    const passed = times.map((_, at) => first + at).filter((index) => !blocked.has(index));
    await requireArrivals(contender, chats, passed);
    if (!chats.isHostile && blocked.size > 1 + MOST_BLOCKED * times.length)
      throw new Error(`policy blocked ${blocked.size} of ${times.length} ordinary requests`);
    const records = (await contender.checkedRecords?.()) ?? [];
    const seconds = (endedAt - startedAt) / 1000;
    return {
      times,
      seconds,
      drainMs: endedAt - answeredAt,
      cpuMs: Object.fromEntries(cpuMs),
      memoryMb,
      blocked: blocked.size,
      records,
    };
  } catch (error) {
    throw new Error(`${contender.name}: ${causeOf(error)}`, { cause: error });
  } finally {
    clearInterval(sampler);
  }
}

/**
 * Checks what reached the provider of the requests with these numbers. Through a gateway that does not inspect, every
 * sensitive value must arrive, which shows that the provider would notice one.
 */
async function requireArrivals({ provider, inspects }: Contender, chats: Chats, indexes: number[]): Promise<void> {
  const values = indexes.filter((index) => chats.isSensitive(index)).length;
  const arrivals = await provider.arrivals();
  const redacted = chats.isReal ? Math.max(values, arrivals.redacted) : values;
  const expected = { requests: indexes.length, sensitive: inspects ? 0 : values, redacted: inspects ? redacted : 0 };
  const [arrived, wanted] = [arrivals, expected].map((counts) => JSON.stringify(counts));
  if (arrived !== wanted) throw new Error(`the provider counted ${arrived}, not ${wanted}`);
}

/** Full load until the contender is warm, for at most five times the length of a measurement. */
export function warmUp(
  contender: Contender,
  { connections, seconds, signal }: BenchOptions,
  chats = CHATS,
): Promise<Trial> {
  const requests = contender.warmAfter ?? WARM_AFTER;
  return trial(contender, chats, { connections, requests, seconds: seconds * 5, signal });
}

export function perSecond({ times, seconds }: Trial): number {
  return times.length / seconds;
}

/** The share of requests for which the encoder was too busy. There is no such figure without models. */
export function secondOpinionFigures(what: string, trials: readonly Trial[]): Figure[] {
  const records = trials.flatMap((each) => each.records);
  const value = (100 * records.filter(lacksSecondOpinion).length) / records.length;
  return records.length > 0 ? [{ what: `${what} without a second opinion`, value, unit: '%' }] : [];
}
