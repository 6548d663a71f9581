import { z } from 'zod';
import { APPROVAL_HEADER } from '../admin/approvals';
import { list } from '../fields';
import { route } from '../route';

const names = z.array(z.string());

const verifyRequest = z.object({
  prompt: z.string(),
  agent_id: z.string().nullish().describe("A registered agent's id, or else a label for the audit record."),
  attachments: list(
    z.object({ content_type: z.string(), data: z.string().describe('In base64.'), filename: z.string().nullish() }),
  ).nullish(),
  context: z.unknown().optional().describe('Any metadata. The trace keeps it, less its sensitive values.'),
  dry_run: z.boolean().nullish().describe('Decide, and store nothing.'),
});

export const verifyDecision = z.enum(['PASSED', 'FLAGGED', 'MODIFIED', 'PENDING_APPROVAL', 'BLOCKED', 'ERROR']);

const entity = z.object({
  type: z.string(),
  start: z.int().describe('In UTF-8 bytes.'),
  end: z.int(),
  confidence: z.number(),
  redacted: z.string(),
  attachment: z.int().optional().describe('The index of the attachment whose text the offsets point into.'),
});

const verifyResponse = z.object({
  decision: verifyDecision,
  reason: z.string().nullable(),
  trace_id: z.string(),
  integrity_hash: z.string(),
  modified_prompt: z.string().nullable(),
  output: z.string().describe('The text to forward. Empty when blocked or pending.'),
  nge_policy_scores: z.object({
    injection: z.number(),
    toxicity: z.number(),
    off_topic: z.number(),
    pii_density: z.number(),
  }),
  detected_entities: z.array(entity),
  deterministic_results: z.object({ regex_matches: names, keyword_matches: names, blocklist_hits: names }),
  engine: z.string(),
  escalated_to_llm: z.boolean().optional().describe('With `nge_fallback`: whether the LLM judge was asked.'),
  policies_evaluated: names,
  latency_ms: z.number(),
  degraded: names.describe('What failed. An answer with any entry is not a clean bill.'),
  uninspected: names,
  approval_id: z.string().optional(),
});

export type VerifyDecision = z.output<typeof verifyDecision>;
export type VerifyRequest = z.output<typeof verifyRequest>;
export type VerifyResponse = z.output<typeof verifyResponse>;

export const verify = route({
  id: 'verify',
  methods: ['POST'],
  path: '/api/v1/verify',
  tag: 'Decisions',
  summary: 'Judge a prompt; the status mirrors the decision',
  role: 'client',
  metered: true,
  headers: {
    'Idempotency-Key': 'A retry with the same value gets the first answer, for 24 hours.',
    ...APPROVAL_HEADER,
  },
  body: verifyRequest,
  response: verifyResponse,
  statuses: [200, 202, 403],
});
