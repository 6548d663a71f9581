import { z } from 'zod';
import { APPROVAL_HEADER } from '../admin/approvals';
import { dictionary, list, word } from '../fields';
import { route } from '../route';

// Clients of other products send fields of their own, and null for "not given", so both are accepted.
const text = z.string().nullish();
const flag = z.boolean().nullish();
const names = z.array(z.string());
const canary = z.string().max(1024);
const token = text.describe('The API key, if no header has it.');

const attachment = z.object({ mime: text, role: text, text: z.string() });

const validateRequest = z.object({
  token,
  prompt: z.string(),
  system: text,
  developer: text,
  canaryToken: canary.nullish().describe('Embedded in `system` and `developer`, whichever were sent.'),
  attachments_text: list(attachment).nullish(),
  context: z
    .object({ source: text.describe('Anything but `user` makes the prompt a document.'), mime: text })
    .nullish(),
  opts: z.object({ return_sanitized: flag, debug: flag, truth: word(['malicious', 'benign']).nullish() }).nullish(),
  tenant: text.describe('A label for the audit record.'),
  tool: text.describe('A label for the audit record.'),
});

const action = z.enum(['pass', 'escalate', 'sanitize', 'block']);

const outcome = {
  valid: z.boolean().describe('True only for `pass`.'),
  action,
  reason: z.enum([...action.options, 'dlp_soft_block']).optional(),
  message: z.string().optional().describe('Why it was blocked.'),
  telemetryId: z.string().describe('The `id` of the audit record.'),
  degraded: names.describe('What failed. An answer with any entry is not a clean bill.'),
  uninspected: names.describe('The parts that a detector did not read.'),
};

const validateResponse = z.object({
  ...outcome,
  risk: z.number().describe('The highest injection score of any source.'),
  sanitizedPrompt: z.string().optional(),
  sanitizedSystem: z.string().optional(),
  sanitizedDeveloper: z.string().optional(),
  sanitizedAttachments: z.array(attachment).optional(),
  redactions: z.array(z.object({ rule: z.string(), excerpt: z.string() })),
  coverage: z.object({
    attachments_seen: z.int(),
    per_source: z.array(z.object({ source: z.enum(['prompt', 'attachment']), risk: z.number(), action })),
  }),
  approvalId: z.string().optional(),
  traceId: z.string().optional().describe('For asking what became of the approval.'),
  modelVersion: z.string(),
  rulesVersion: z.string(),
  canarizedSystem: z.string().optional(),
  canarizedDeveloper: z.string().optional(),
  debug: z.record(z.string(), z.unknown()).optional(),
});

const outputRequest = z.object({
  token,
  output: z.string(),
  expect: z
    .object({
      mime: text,
      allowedTools: list(z.string()).nullish(),
      toolFields: dictionary(list(z.string())).nullish(),
    })
    .nullish(),
  canaryPolicy: word(['block', 'sanitize', 'observe']).nullish(),
  canaryTokens: list(canary, { max: 100 }).nullish(),
  canaryToken: canary.nullish(),
});

const toolViolation = z.object({
  tool: z.string(),
  field: z.string().optional(),
  reason: z.enum(['tool_not_allowed', 'field_not_allowed', 'arguments_unreadable']),
});

const outputResponse = z.object({
  ...outcome,
  sanitizedOutput: z.string().optional(),
  findings: z.object({
    canary_hits: z.array(z.object({ kind: z.enum(['exact', 'fragment']), where: z.literal('output') })),
    tool_violations: z.array(toolViolation),
    types: names.describe('The type of each kind of finding.'),
  }),
});

export type ValidateAction = z.output<typeof action>;
export type ValidateRequest = z.output<typeof validateRequest>;
export type ValidateResponse = z.output<typeof validateResponse>;
export type OutputRequest = z.output<typeof outputRequest>;
export type OutputResponse = z.output<typeof outputResponse>;
export type ToolViolation = z.output<typeof toolViolation>;

const common = { methods: ['POST'], tag: 'Decisions', role: 'client', takesToken: true, metered: true } as const;

export const validate = route({
  ...common,
  id: 'validate',
  path: '/validate',
  summary: 'Judge a prompt and its attachments',
  headers: APPROVAL_HEADER,
  body: validateRequest,
  response: validateResponse,
});

export const validateOutput = route({
  ...common,
  id: 'validate_output',
  path: '/validate_output',
  summary: "Judge a model's output",
  body: outputRequest,
  response: outputResponse,
});
