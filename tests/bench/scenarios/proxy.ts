import { type Contender, SETUP_NAMES } from '../contenders/contender';
import { startGateways } from '../contenders/gateways';
import { peakFigures } from '../peaks';
import { agentChats, realChats } from '../real-chats';
import { interleave } from '../rounds';
import type { BenchOptions, Figure, Scenario, Target } from '../scenario';
import { scoped } from '../scope';
import { type Measured, median, overRounds, pooled, sum } from '../statistics';
import { atLeast, atMost, figureOf, ratio } from '../targets';
import { type Chats, CHATS, perSecond, secondOpinionFigures, trial, type Trial, warmUp } from '../trial';
import { isStore, total } from '../usage';

export const THROUGHPUT = 'throughput';
export const CPU = 'CPU per request';
const CPU_OF_SERVICES = 'CPU without NATS and PostgreSQL';
const PACES = { serial: 'one at a time', steady: 'at a fixed rate' } as const;
/** The first requests of a trial open connections. */
const LEAD_IN = 2;
/** Any closer to a contender's limit, latency at a fixed rate would measure its queue. */
const HEADROOM = 1.25;

export const addedLatency = (pace: keyof typeof PACES, percent: number): string =>
  `added latency ${PACES[pace]}, p${percent}`;

const AGENT_TURNS = "throughput of agents' turns";

interface Load {
  readonly chats: Chats;
  readonly agents?: ReturnType<typeof agentChats>;
}

interface Round {
  readonly full: Trial;
  readonly serial: Trial;
  readonly steady: Trial;
  readonly agents?: Trial;
}

async function roundOf(contender: Contender, { chats, agents }: Load, options: BenchOptions): Promise<Round> {
  const { seconds, connections, rate, signal } = options;
  const brief = { seconds: seconds / 3, signal };
  const full = { connections, seconds, signal, ...(contender.name === 'direct' && brief) };
  // Untimed, since Node drops a program's optimised code while it waits for its turn.
  await trial(contender, chats, { ...full, seconds: full.seconds / 2 });
  return {
    full: await trial(contender, chats, full),
    serial: await trial(contender, chats, { connections: 1, ...brief }),
    steady: await trial(contender, chats, { connections, rate, seconds, signal }),
    agents: agents && (await trial(contender, agents, { connections, requests: agents.count, signal })),
  };
}

function latencyOf(rounds: readonly Round[], pace: keyof typeof PACES, percent: number): Measured {
  const times = rounds.map((round) => round[pace].times);
  return pooled(
    times.map((each) => each.slice(each.length > LEAD_IN ? LEAD_IN : 0)),
    percent,
  );
}

function latencyFigures(rounds: readonly Round[], direct: readonly Round[], rate: number): Figure[] {
  const holdsRate = median(rounds.map(({ full }) => perSecond(full))) >= rate * HEADROOM;
  return (['serial', 'steady'] as const).flatMap((pace) =>
    [50, 99].map((percent): Figure => {
      const own = latencyOf(rounds, pace, percent);
      if (rounds === direct) return { what: `latency ${PACES[pace]}, p${percent}`, ...own, unit: 'ms' };
      if (pace === 'steady' && !holdsRate)
        return {
          what: addedLatency(pace, percent),
          value: NaN,
          unit: 'ms',
          missing: `${rate} a second is too many for it`,
        };
      const base = latencyOf(direct, pace, percent).value;
      const spread = own.spread && ([own.spread[0] - base, own.spread[1] - base] as const);
      return { what: addedLatency(pace, percent), value: own.value - base, spread, unit: 'ms' };
    }),
  );
}

function cpuFigures(trials: readonly Trial[]): Figure[] {
  const names = Object.keys(trials[0]?.cpuMs ?? {});
  const cpu = (what: string, isCounted?: (name: string) => boolean): Figure => ({
    what,
    ...overRounds(trials.map(({ cpuMs, times }) => total(cpuMs, isCounted) / times.length)),
    unit: 'ms',
  });
  if (names.length <= 1) return names.map(() => cpu(CPU));
  return [
    cpu(CPU),
    cpu(CPU_OF_SERVICES, (name) => !isStore(name)),
    ...names.map((name) => cpu(`CPU of ${name}`, (each) => each === name)),
  ];
}

function figuresOf(
  { name, inspects }: Contender,
  rounds: readonly Round[],
  direct: readonly Round[],
  rate: number,
): Figure[] {
  const full = rounds.map((round) => round.full);
  const agents = rounds.flatMap((round) => round.agents ?? []);
  const times = full.map((each) => each.times);
  const ofSallyport = (): Figure[] => [
    { what: 'storing the last records', ...overRounds(full.map(({ drainMs }) => drainMs)), unit: 'ms' },
    {
      what: 'requests blocked',
      value: (100 * sum(full.map(({ blocked }) => blocked))) / times.flat().length,
      unit: '%',
    },
    ...secondOpinionFigures('requests at full load', full),
    ...secondOpinionFigures(
      'requests at a fixed rate',
      rounds.map(({ steady }) => steady),
    ),
  ];
  return [
    { what: THROUGHPUT, ...overRounds(full.map(perSecond)), unit: 'requests/s' },
    ...[50, 99].map((percent) => ({
      what: `latency at full load, p${percent}`,
      ...pooled(times, percent),
      unit: 'ms',
    })),
    ...(agents.length > 0 ? [{ what: AGENT_TURNS, ...overRounds(agents.map(perSecond)), unit: 'requests/s' }] : []),
    ...latencyFigures(rounds, direct, rate),
    ...cpuFigures(full),
    ...(inspects ? ofSallyport() : []),
    ...peakFigures(
      name,
      full.flatMap(({ memoryMb }) => memoryMb),
    ),
  ].map((figure) => ({ ...figure, of: name }));
}

function targetsOf(figures: readonly Figure[]): Figure[] {
  const against = (ours: string, theirs: string, what: string, target?: Target, theirWhat = what): Figure[] =>
    ratio(
      `${ours} against ${theirs}: ${what}`,
      figureOf(figures, ours, what),
      figureOf(figures, theirs, theirWhat),
      target,
    );
  return [
    ...against('serve', 'portkey', THROUGHPUT, atLeast(1)),
    ...against('serve', 'portkey', AGENT_TURNS),
    ...against('serve', 'rules', addedLatency('steady', 50), atMost(1.5)),
    ...against('rules', 'portkey', THROUGHPUT, atLeast(2)),
    ...against('rules', 'litellm', THROUGHPUT, atLeast(8)),
    ...against('rules', 'bare', THROUGHPUT, atLeast(0.3)),
    ...(['serial', 'steady'] as const).flatMap((pace) => [
      ...against('rules', 'portkey', addedLatency(pace, 50), atMost(0.5)),
      ...against('rules', 'portkey', addedLatency(pace, 99), atMost(1)),
    ]),
    ...against('mesh-rules', 'portkey', CPU, atMost(1.5)),
    ...against('mesh-rules', 'portkey', CPU_OF_SERVICES, atMost(1.5), CPU),
  ];
}

export const proxyScenario: Scenario = {
  name: 'proxy',
  summary:
    'chat requests of 2 KB through each gateway, a tenth with a value to redact; with --agents, whole conversations too',
  seconds: 3,
  run: (options) =>
    scoped(async (own) => {
      const chats = options.text === 'real' ? realChats() : CHATS;
      const load = { chats, agents: options.agents ? agentChats(options.agents) : undefined };
      const names = ['direct', ...SETUP_NAMES, 'portkey', 'litellm', 'bare'] as const;
      const { gateways, absences } = await startGateways(names, options, own);
      for (const gateway of gateways) await warmUp(gateway, options, chats);
      const results = [...(await interleave(gateways, options.rounds, (gateway) => roundOf(gateway, load, options)))];
      const direct = results[0]?.[1] ?? [];
      const figures = [
        ...results.flatMap(([gateway, rounds]) => figuresOf(gateway, rounds, direct, options.rate)),
        ...absences,
      ];
      return [...figures, ...targetsOf(figures)];
    }),
};
