import { setImmediate as nextTurn } from 'node:timers/promises';
import { compileRuleset, scanText } from '@sallyport/detection/rules';
import { CARD } from '../../support/samples';
import { type Scanner, startPresidio } from '../contenders/presidio';
import { prompt } from '../prompts';
import { type Texts, timeScans } from '../scans';
import type { Scenario } from '../scenario';
import { scoped } from '../scope';
import { atLeast, figureOf, ratio } from '../targets';

const PROMPTS: Texts = {
  what: 'rules on 2 KB',
  textOf: prompt,
  faultOf(scans, first) {
    const at = scans.findIndex(
      ({ entities }, offset) =>
        entities.some(({ type }) => type === 'CREDIT_CARD') !== prompt(first + offset).includes(CARD),
    );
    return at < 0 ? undefined : `it is wrong about a card number in text ${first + at}`;
  },
};

function builtInRules(signal: AbortSignal): Scanner {
  const ruleset = compileRuleset({ allowList: [] });
  return {
    name: 'sallyport',
    async scan(texts) {
      await nextTurn(undefined, { signal });
      // Parsed, as a request's text is, since a string that was joined from pieces is slower to read.
      return (JSON.parse(JSON.stringify(texts)) as string[]).map((text) => {
        const startedAt = performance.now();
        const { hits } = scanText(text, { source: 'user', ruleset });
        return { ms: performance.now() - startedAt, entities: hits.filter(({ ambiguous }) => !ambiguous) };
      });
    },
  };
}

export const scanScenario: Scenario = {
  name: 'scan',
  summary: "every built-in rule over 2 KB on one thread, beside Presidio's pattern recognizers",
  seconds: 1,
  run: (options) =>
    scoped(async (own) => {
      const { peers, absences } = await startPresidio('patterns', options, own);
      const figures = [...(await timeScans([builtInRules(options.signal), ...peers], PROMPTS, options)), ...absences];
      const [theirs, ours] = ['presidio', 'sallyport'].map((of) => figureOf(figures, of, `${PROMPTS.what}, p50`));
      return [...figures, ...ratio("speed against Presidio's patterns", theirs, ours, atLeast(50))];
    }),
};
