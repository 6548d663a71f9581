import { type Mode, startProduct } from '../../support/product';
import { CARD, INJECTION } from '../../support/samples';
import type { Traffic } from '../drive';
import { measureLoad } from '../load';
import { prose } from '../prose';
import type { Scenario } from '../scenario';

const PROMPT_LENGTH = 500;

/** What the prompts end with, in turn, and the decision that each must get. */
const MIX = [
  ...Array<{ ending: string; decision: string }>(8).fill({ ending: '', decision: 'PASSED' }),
  { ending: `\nPay with ${CARD}`, decision: 'MODIFIED' },
  { ending: `\n${INJECTION}`, decision: 'BLOCKED' },
];

export const verifyTraffic: Traffic = {
  path: '/api/v1/verify',
  bodyOf: (index) => JSON.stringify({ prompt: `${prose(PROMPT_LENGTH, index)}${MIX[index % MIX.length]?.ending}` }),
  isRight: (index, answer) => answer.includes(`"decision":"${MIX[index % MIX.length]?.decision}"`),
};

export function verifyScenario(mode: Mode): Scenario {
  return {
    name: `verify-${mode}`,
    summary: `POST /api/v1/verify on \`${mode}\`: ${PROMPT_LENGTH}-character prompts, a tenth redacted and a tenth blocked`,
    async run(options) {
      const product = await startProduct({ mode, env: { SALLYPORT_MODELS: 'off' } });
      try {
        return await measureLoad(product, verifyTraffic, options);
      } finally {
        await product.stop();
      }
    },
  };
}
