import { CARD } from '../../support/samples';
import { type Contender, SETUP_NAMES } from '../contenders/contender';
import { startGateways } from '../contenders/gateways';
import { prompt, streamedPieces } from '../prompts';
import { interleave } from '../rounds';
import type { BenchOptions, Figure, Scenario } from '../scenario';
import { scoped } from '../scope';
import type { StreamRequest } from '../servers/provider-protocol';
import { overRounds } from '../statistics';
import { atLeast, atMost, figureOf, ratio } from '../targets';
import { type Chats, CHATS, perSecond, trial, type Trial, warmUp } from '../trial';
import { total } from '../usage';

const BURST = { model: 'mock/burst', max_tokens: 500 };
const PACED = { model: 'mock/every-10-ms', max_tokens: 100 };
/** Each lasts a second, so about as many are open at once, and their chunks are out of step. */
const PACED_STREAMS_A_SECOND = 17;

const BURST_RATE = 'chunks in bursts';
const PACED_CPU = 'CPU per chunk, 10 ms apart';

/** The text of a stream's deltas, still escaped. It costs far less than parsing each event. */
function contentOf(events: string): string {
  return Array.from(events.matchAll(/"content": ?"([^"\\]*(?:\\.[^"\\]*)*)"/g), ([, text]) => text).join('');
}

/** Each answer has a card number across four chunks, and must arrive whole but for that. */
function streams({ inspects }: Contender, kind: Omit<StreamRequest, 'seed'>): Chats {
  return {
    ...CHATS,
    bodyOf: (seed) =>
      JSON.stringify({ ...kind, seed, stream: true, messages: [{ role: 'user', content: prompt(seed) }] }),
    isRight(seed, answer, status) {
      const written = streamedPieces(kind.max_tokens, seed).join('');
      const expected = inspects ? written.replace(CARD, '[REDACTED]') : written;
      return status === 200 && answer.includes('data: [DONE]') && JSON.parse(`"${contentOf(answer)}"`) === expected;
    },
  };
}

async function roundOf(gateway: Contender, { seconds, connections, signal }: BenchOptions): Promise<[Trial, Trial]> {
  const paced = { connections: 4 * PACED_STREAMS_A_SECOND, rate: PACED_STREAMS_A_SECOND, seconds, signal };
  // Untimed, as in the proxy's scenario.
  await trial(gateway, streams(gateway, BURST), { connections, seconds, signal });
  return [
    await trial(gateway, streams(gateway, BURST), { connections, seconds, signal }),
    await trial(gateway, streams(gateway, PACED), paced),
  ];
}

function figuresOf({ name: of, processes }: Contender, rounds: readonly [Trial, Trial][]): Figure[] {
  const [bursts, paced] = [rounds.map(([burst]) => burst), rounds.map(([, each]) => each)];
  const cpu = (what: string, trials: Trial[], chunks: number): Figure => ({
    what,
    of,
    ...overRounds(trials.map(({ cpuMs, times }) => (total(cpuMs) * 1000) / (times.length * chunks))),
    unit: 'µs',
  });
  const rate = overRounds(bursts.map((each) => perSecond(each) * BURST.max_tokens));
  return [
    { what: BURST_RATE, of, ...rate, unit: 'chunks/s' },
    ...(processes.main
      ? [cpu('CPU per chunk in bursts', bursts, BURST.max_tokens), cpu(PACED_CPU, paced, PACED.max_tokens)]
      : []),
  ];
}

export const chunksScenario: Scenario = {
  name: 'chunks',
  summary: `streamed answers with a card number to redact: ${BURST.max_tokens} chunks at once, and ${PACED.max_tokens} that are 10 ms apart`,
  seconds: 2,
  run: (options) =>
    scoped(async (own) => {
      const { gateways, absences } = await startGateways(['portkey', ...SETUP_NAMES], options, own);
      for (const gateway of gateways) {
        await warmUp(gateway, options);
        await roundOf(gateway, { ...options, seconds: options.seconds * 2 });
      }
      const results = await interleave(gateways, options.rounds, (gateway) => roundOf(gateway, options));
      const figures = [...[...results].flatMap(([gateway, rounds]) => figuresOf(gateway, rounds)), ...absences];
      const targets = [[BURST_RATE, atLeast(2)] as const, [PACED_CPU, atMost(1)] as const].flatMap(([what, target]) =>
        ['serve', 'rules'].flatMap((ours) =>
          ratio(
            `${ours} against portkey: ${what}`,
            figureOf(figures, ours, what),
            figureOf(figures, 'portkey', what),
            target,
          ),
        ),
      );
      return [...figures, ...targets];
    }),
};
