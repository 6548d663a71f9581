import { ACTIONS, SOURCES } from '@sallyport/contracts/proto';
import { z } from 'zod';
import { id, instant, name, setOf, word } from '../fields';
import { route } from '../route';
import { policyRules } from './policy-rules';

const common = { methods: ['POST'], tag: 'Policy rules', role: 'admin' } as const;
const action = z.enum(ACTIONS);

const simulation = z.object({
  prompt: z.string(),
  response: z.string().nullish(),
  prompt_source: word(SOURCES).nullish().describe('The default is `user`.'),
  response_source: word(SOURCES).nullish().describe('The default is `assistant`.'),
  model: name.nullish().describe('As provider/model.'),
  user_id: id.nullish(),
  group_ids: setOf(id).nullish().describe("The default is the user's groups."),
  agent_id: id.nullish(),
});

const simulated = z.object({
  outcome: action.describe('What policy decides.'),
  effective_action: action.describe('What would happen: `ALLOW` in monitor mode.'),
  refused_by: z.string().optional().describe('The reason for a block, when it was not a policy rule.'),
  decided_by: z.string().optional().describe('The id of the oldest rule with the winning action.'),
  message: z.string().optional().describe("That rule's message to the caller."),
  route_to: z.string().optional(),
  redacted_prompt: z.string().describe("With the proxy's placeholders, whether or not it would go ahead."),
  redacted_response: z.string().optional(),
  dlp_findings: z.array(
    z.object({
      tier: z.int(),
      type: z.string(),
      match: z.string(),
      confidence: z.number(),
      location: z.string(),
      rule: z.string(),
      start: z.int(),
      end: z.int(),
    }),
  ),
  policy_rules_evaluated: z.array(
    z.object({
      rule_id: z.string(),
      name: z.string(),
      matched: z.boolean(),
      action,
      mode: z.enum(['enforce', 'shadow']),
    }),
  ),
  degraded: z.array(z.string()),
  uninspected: z.array(z.string()),
  simulation_only: z.literal(true),
});

export type Simulation = z.output<typeof simulation>;
export type Simulated = z.output<typeof simulated>;

export const simulate = route({
  ...common,
  id: 'policy_simulate',
  path: '/api/admin/orgs/{org_id}/policy/simulate',
  summary: 'See what would happen to a request, and store nothing',
  body: simulation,
  response: simulated,
});

const draft = z.preprocess(
  (rule) => (typeof rule === 'object' && rule !== null ? { name: 'draft', ...rule } : rule),
  policyRules.fields,
);
const backtestRequest = z.strictObject({ rule: draft, since: instant.nullish() });

const backtested = z.object({
  evaluated: z.int(),
  matched: z.int(),
  changed: z.int().describe('Records whose action would have been worse.'),
  not_inspected: z.int().describe('Records for which a detector that the rule needs did not run.'),
  samples: z.array(z.string()).describe('Request ids, those of changed records first.'),
});

export type BacktestRequest = z.output<typeof backtestRequest>;
export type Backtested = z.output<typeof backtested>;

export const backtest = route({
  ...common,
  id: 'policy_backtest',
  path: '/api/admin/orgs/{org_id}/policy/backtest',
  summary: 'Replay a draft rule over the decisions in the audit log',
  body: backtestRequest,
  response: backtested,
});
