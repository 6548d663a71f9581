import type { Contender } from '../contenders/contender';
import { startGateways } from '../contenders/gateways';
import { PROMPT_LENGTH } from '../prompts';
import { toolResultBody } from '../proxied';
import { pieceOf, TEXT_KINDS, type TextKind } from '../real-text';
import { interleave } from '../rounds';
import type { BenchOptions, Figure, Scenario } from '../scenario';
import { scoped } from '../scope';
import { overRounds } from '../statistics';
import { atMost, figureOf, ratio } from '../targets';
import { type Chats, CHATS, secondOpinionFigures, trial, type Trial } from '../trial';

const PIECES = Math.round(100_000 / PROMPT_LENGTH);
/** Of each kind of text, in each round. */
const TURNS = 5;
const WARM_UP_ROUNDS = 2;
const TOOL_RESULT = 'a turn with 100 KB';

function resultOf(kind: TextKind, index: number): string {
  const pieces = Array.from({ length: PIECES }, (_, at) => pieceOf(kind, index * PIECES + at));
  return kind === 'json' ? `[${pieces.join()}]` : pieces.join('\n');
}

const kindOf = (index: number): TextKind => TEXT_KINDS[index % TEXT_KINDS.length] ?? 'prose';

const TURNS_WITH_RESULTS: Chats = {
  ...CHATS,
  isReal: true,
  isSensitive: () => false,
  bodyOf: (index) => toolResultBody(resultOf(kindOf(index), Math.floor(index / TEXT_KINDS.length))),
};

function roundOf(gateway: Contender, { signal }: BenchOptions): Promise<Trial> {
  return trial(gateway, TURNS_WITH_RESULTS, { connections: 1, requests: TURNS * TEXT_KINDS.length, signal });
}

function figuresOf(of: string, trials: readonly Trial[]): Figure[] {
  const times = trials.flatMap((each) => each.times);
  const median = (what: string, some: number[]): Figure => ({ what, of, ...overRounds(some), unit: 'ms' });
  const timesOf = (kind: TextKind): number[] => times.filter((_, index) => kindOf(index) === kind);
  return [
    median(TOOL_RESULT, times),
    ...TEXT_KINDS.map((kind) => median(`${TOOL_RESULT} of ${kind}`, timesOf(kind))),
    ...secondOpinionFigures('turns', trials).map((figure) => ({ ...figure, of })),
  ];
}

export const toolResultScenario: Scenario = {
  name: 'tool-result',
  summary: 'turns that each add a new tool result of 100 KB of real text, with default settings and on rules alone',
  run: (options) =>
    scoped(async (own) => {
      const gateways = (await startGateways(['serve', 'rules'], options, own)).gateways.filter((each) => each.inspects);
      await interleave(gateways, WARM_UP_ROUNDS, (gateway) => roundOf(gateway, options));
      const results = await interleave(gateways, options.rounds, (gateway) => roundOf(gateway, options));
      const figures = [...results].flatMap(([{ name }, trials]) => figuresOf(name, trials));
      const [ours, byRules] = ['serve', 'rules'].map((of) => figureOf(figures, of, TOOL_RESULT));
      return [...figures, ...ratio(`serve against rules: ${TOOL_RESULT}`, ours, byRules, atMost(3))];
    }),
};
