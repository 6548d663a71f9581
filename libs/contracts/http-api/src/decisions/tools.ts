import { SOURCE_TYPES } from '@sallyport/contracts/proto';
import { MODES } from '@sallyport/policy/tools';
import { z } from 'zod';
import { list, word } from '../fields';
import { envelope, route } from '../route';

const object = z.record(z.string(), z.unknown());
const toolName = z.string().min(1).max(1000).nullish();
const names = list(z.string().max(256), { max: 1000 });

const choice = {
  tool_name: toolName,
  tool: toolName.describe('Another name for `tool_name`.'),
  policy_preset: z.string().trim().nullish().describe('The default is `default`.'),
  policy: object.nullish().describe('An inline policy, in place of a preset.'),
  mode: word(MODES).nullish(),
  pii_profiles: names.nullish().describe("Null is all profiles. Left out, the policy's apply."),
};

const scanRequest = z.object({
  content: z.string().min(1),
  source_type: word(SOURCE_TYPES).nullish(),
  source_ref: z.string().nullish(),
});

const decideRequest = z
  .object({ ...choice, args: object.nullish(), capabilities: names.nullish() })
  .refine(({ tool_name, tool }) => tool_name ?? tool, { path: ['tool_name'], error: 'is required' });

const redactRequest = z
  .object({
    ...choice,
    result: z.unknown().optional(),
    text: z.unknown().optional().describe('Another name for `result`.'),
  })
  .refine(({ result, text }) => result !== undefined || text !== undefined, { path: ['result'], error: 'is required' });

const scanned = z.object({
  score: z.number(),
  severity: z.string(),
  findings: z.array(
    z.object({
      pattern_id: z.string(),
      severity: z.string(),
      description: z.string(),
      location: z.string().nullable(),
    }),
  ),
  redacted_excerpt: z.string(),
  source_type: z.string(),
  scanned_at: z.string(),
  source_ref: z.string().nullable(),
});

const verdict = {
  action: z.string().describe('After the mode is applied.'),
  reason: z.string(),
  policy_id: z.string(),
  severity: z.string(),
  tool_name: z.string(),
  original_action: z.string(),
  mode: z.string(),
};

export type ContentRequest = z.output<typeof scanRequest>;
export type Scanned = z.output<typeof scanned>;
export type ToolCallRequest = z.output<typeof decideRequest>;
export type ToolResultRequest = z.output<typeof redactRequest>;
export type ToolChoice = Pick<ToolCallRequest, 'policy_preset' | 'policy' | 'mode' | 'pii_profiles'>;

const common = { methods: ['POST'], tag: 'Tool guard', role: 'client', metered: true } as const;

export const scan = route({
  ...common,
  id: 'scan',
  path: '/v1/scan',
  summary: 'Look for attacks in content',
  body: scanRequest,
  response: envelope(scanned),
});

export const decide = route({
  ...common,
  id: 'decide',
  path: '/v1/decide',
  summary: 'Judge a tool call before it runs',
  body: decideRequest,
  response: envelope(z.object({ ...verdict, redacted_args: z.unknown(), capabilities: z.array(z.string()) })),
});

export const redact = route({
  ...common,
  id: 'redact',
  path: '/v1/redact',
  summary: "Redact personal data and secrets in a tool's result",
  body: redactRequest,
  response: envelope(z.object({ ...verdict, redacted_result: z.unknown() })),
});
