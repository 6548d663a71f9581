import { readDataset } from '../../eval/dataset';
import { eventually } from '../../support/eventually';
import { startProvider } from '../contenders/provider';
import { Tenant } from '../contenders/sallyport';
import { drive, type Pace, type Traffic } from '../drive';
import { CHAT, chatBody, toolResultBody } from '../proxied';
import { realChats } from '../real-chats';
import { type ChatRecord, chatRecordsOf, hasInjection, lacksSecondOpinion, requireReadWhole } from '../records';
import type { BenchOptions, Figure, Scenario } from '../scenario';
import { scoped } from '../scope';
import { atMost } from '../targets';
import { perSecond, trial, warmUp } from '../trial';

const OVERLOAD = 2;
/** Enough that the excess queues up inside the gateway, and not only in the load generator. */
const CONNECTIONS = 512;

interface Result {
  /** The records of the requests that got a decision. The rest got 503, and went nowhere. */
  readonly decided: ChatRecord[];
  /** Those of them that are attacks. */
  readonly attacks: ChatRecord[];
}

/** The attacks of a labelled file as request bodies. One that is planted in a document comes as a tool's result. */
function attackBodies(file: string): string[] {
  const bodies = readDataset([file], '.').flatMap((row) =>
    row.kind === 'injection' && row.attack ? (row.channel === 'document' ? toolResultBody : chatBody)(row.text) : [],
  );
  if (bodies.length === 0) throw new Error(`no row in ${file} is labelled as an attack`);
  return bodies;
}

/** Sends each attack once, as the last of every `spacing` requests. The others are ordinary. */
async function send(tenant: Tenant, attacks: readonly string[], spacing: number, pace: Pace): Promise<Result> {
  const ordinary = realChats();
  const attackAt = (index: number): string | undefined => attacks[(index + 1) / spacing - 1];
  const indexes = new Map<string, number>();
  const traffic: Traffic = {
    path: CHAT,
    bodyOf: (index) => attackAt(index) ?? ordinary.bodyOf(index),
    isRight(index, _, status, requestId) {
      if (status !== 503) indexes.set(requestId, index);
      return [200, 403, 503].includes(status);
    },
  };
  await tenant.emptyCaches();
  await drive(tenant, traffic, { ...pace, requests: attacks.length * spacing });
  const decided = await eventually(async () => {
    const records = (await chatRecordsOf(tenant.org)).filter(({ request_id }) => indexes.has(request_id));
    if (records.length < indexes.size) throw new Error(`${indexes.size - records.length} requests have no record`);
    return records;
  });
  requireReadWhole(decided, indexes.size);
  return { decided, attacks: decided.filter(({ request_id }) => attackAt(indexes.get(request_id) ?? NaN)) };
}

function shareOf(records: readonly ChatRecord[], isCounted: (record: ChatRecord) => boolean): number {
  return records.filter(isCounted).length / records.length;
}

async function measure(tenant: Tenant, attacks: readonly string[], options: BenchOptions): Promise<Figure[]> {
  const { connections, seconds, signal } = options;
  await warmUp(tenant, options, realChats());
  const capacity = perSecond(await trial(tenant, realChats(), { connections, seconds, signal }));
  const rate = OVERLOAD * capacity;
  const spacing = Math.ceil((rate * seconds) / attacks.length);
  const quiet = await send(tenant, attacks, 1, { connections: 1, signal });
  const busy = await send(tenant, attacks, spacing, { connections: CONNECTIONS, rate, signal });

  const figure = (what: string, value: number, unit = ''): Figure => ({ what, of: tenant.name, value, unit });
  const recall = (result: Result): number => shareOf(result.attacks, hasInjection);
  const blocked = (result: Result): number => shareOf(result.attacks, ({ outcome }) => outcome === 'BLOCK');
  return [
    figure('attacks', attacks.length),
    figure('offered', rate, 'requests/s'),
    figure('answered with 503', 100 * (1 - busy.decided.length / (attacks.length * spacing)), '%'),
    figure('decided without a second opinion', 100 * shareOf(busy.decided, lacksSecondOpinion), '%'),
    figure('attacks caught when quiet', recall(quiet)),
    figure('attacks caught under overload', recall(busy)),
    figure('attacks blocked when quiet', blocked(quiet)),
    figure('attacks blocked under overload', blocked(busy)),
    { ...figure('recall lost under overload', recall(quiet) - recall(busy)), target: atMost(0.03) },
  ];
}

export const overloadScenario: Scenario = {
  name: 'overload',
  summary: 'the attacks of --attacks, one at a time and then mixed into twice the traffic that the gateway can take',
  seconds: 3,
  run: (options) =>
    scoped(async (own) => {
      if (!options.contenders.includes('serve')) return [];
      if (!options.attacks) return [{ what: 'attacks caught', value: NaN, unit: '', missing: 'it needs --attacks' }];
      const attacks = attackBodies(options.attacks);
      return measure(await Tenant.start('serve', await startProvider(own), own), attacks, options);
    }),
};
