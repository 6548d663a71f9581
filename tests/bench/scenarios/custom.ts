import { bodyOf } from '../../support/caller';
import { startProvider } from '../contenders/provider';
import { Tenant } from '../contenders/sallyport';
import { type CustomRule, customRules } from '../custom-rules';
import { chatBody } from '../proxied';
import { interleave } from '../rounds';
import type { Figure, Scenario } from '../scenario';
import { scoped } from '../scope';
import { overRounds } from '../statistics';
import { atMost, ratio } from '../targets';
import { CHATS, perSecond, trial, type Trial, warmUp } from '../trial';
import { total } from '../usage';

const RULES = 1000;
/** It shares no factor with the number of shapes, so every shape is tried. */
const TRIED_EVERY = 37;

/** Has their findings redacted, and shows on some of their examples that they are. */
async function addRules(tenant: Tenant, rules: readonly CustomRule[], signal: AbortSignal): Promise<void> {
  const imported = rules.map(({ pattern }, index) => ({ name: `rule-${index}`, rule_type: 'regex', pattern }));
  bodyOf(await tenant.org.admin.post('/api/admin/dlp-rules/import', { rules: imported }));
  await tenant.org.addRule({ conditions: { dlp_categories: ['custom'] }, action: 'REDACT' });
  const exampleOf = (index: number): string => chatBody(`Look at ${rules[index * TRIED_EVERY]?.example} today.`);
  const pace = { connections: 1, requests: Math.ceil(rules.length / TRIED_EVERY), signal };
  await trial(tenant, { ...CHATS, bodyOf: exampleOf, isSensitive: () => true }, pace);
}

function figuresOf(of: string, trials: readonly Trial[]): Figure[] {
  const cpu = trials.map(({ cpuMs, times }) => total(cpuMs) / times.length);
  return [
    { what: 'time per request', of, ...overRounds(trials.map((each) => 1000 / perSecond(each))), unit: 'ms' },
    { what: 'CPU per request', of, ...overRounds(cpu), unit: 'ms' },
  ];
}

export const customRulesScenario: Scenario = {
  name: 'custom-rules',
  summary: 'the load of "proxy" on `serve`, with no custom rule, with 1,000, and with 1,000 of which ten backtrack',
  seconds: 2,
  run: (options) =>
    scoped(async (own) => {
      const { connections, seconds, signal } = options;
      const { product, provider } = await Tenant.start('rules', await startProvider(own), own);
      const tenants = [await Tenant.of('no rules', product, provider)];
      for (const [name, backtracking] of [['1,000 rules', 0] as const, ['1,000 with look-around', 10] as const]) {
        const tenant = await Tenant.of(name, product, provider);
        await addRules(tenant, customRules(RULES, backtracking), signal);
        tenants.push(tenant);
      }
      for (const tenant of tenants) await warmUp(tenant, { ...options, seconds: seconds / 2 });
      const results = await interleave(tenants, options.rounds, (tenant) =>
        trial(tenant, CHATS, { connections, seconds, signal }),
      );
      const [none = [], ...others] = [...results].map(([{ name }, trials]) => figuresOf(name, trials));
      const targets = others.flatMap((figures) =>
        figures.flatMap((figure, at) =>
          ratio(`${figure.of} against none: ${figure.what}`, figure, none[at], atMost(2)),
        ),
      );
      return [...none, ...others.flat(), ...targets];
    }),
};
