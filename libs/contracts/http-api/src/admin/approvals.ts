import { z } from 'zod';
import { id, queryNumber, word } from '../fields';
import { route } from '../route';

const STATUSES = ['PENDING', 'APPROVED', 'DENIED'] as const;
const EFFECTIVE_STATUSES = [...STATUSES, 'EXPIRED'] as const;

const state = {
  trace_id: z.string(),
  status: z.enum(STATUSES),
  effective_status: z.enum(EFFECTIVE_STATUSES),
  decided_by: z.string().nullable(),
  decided_at: z.string().nullable(),
  expires_at: z.string(),
};

const approval = z.object({
  id: z.string(),
  ...state,
  request_id: z.string(),
  requested_by: z.string().describe("The key's id."),
  text: z.string().nullable().describe('Erased once the request is decided or expired.'),
  text_truncated: z.boolean().optional().describe('In a list only. Read the approval by its id for all of its text.'),
  findings: z
    .array(z.unknown())
    .describe('Of more than 200, the first and one of each kind, whose `omitted` counts the rest of its kind.'),
  note: z.string().nullable(),
  created_at: z.string(),
});

const status = z.object({ approval_id: z.string(), ...state });

export type Approval = z.output<typeof approval>;
export type ApprovalStatus = z.output<typeof status>;

const common = { tag: 'Approvals', role: 'reviewer' } as const;
const decision = {
  ...common,
  methods: ['POST'],
  body: z.object({ note: z.string().max(2000).nullish() }),
  response: approval,
} as const;

export const approvalList = route({
  ...common,
  id: 'approval_list',
  methods: ['GET'],
  path: '/api/admin/approvals',
  summary: 'List held requests, newest first',
  query: z.strictObject({
    status: word(EFFECTIVE_STATUSES).optional(),
    limit: queryNumber(1, 500).default(100),
    offset: queryNumber(0, 1_000_000).default(0),
  }),
  response: z.object({ items: z.array(approval), total: z.int() }),
});

export const approvalGet = route({
  ...common,
  id: 'approval_get',
  methods: ['GET'],
  path: '/api/admin/approvals/{id}',
  summary: 'Read a held request',
  response: approval,
});

export const approvalApprove = route({
  ...decision,
  id: 'approval_approve',
  path: '/api/admin/approvals/{id}/approve',
  summary: 'Approve a held request',
});

export const approvalDeny = route({
  ...decision,
  id: 'approval_deny',
  path: '/api/admin/approvals/{id}/deny',
  summary: 'Deny a held request',
});

export const approvalStatus = route({
  id: 'approval_status',
  methods: ['GET'],
  path: '/api/v1/approvals/status',
  tag: 'Approvals',
  summary: 'Ask what became of a held request; a client key sees only its own',
  role: 'client',
  query: z
    .object({ trace_id: id.optional(), approval_id: id.optional() })
    .refine(({ trace_id, approval_id }) => trace_id ?? approval_id, { path: ['trace_id'], error: 'is required' }),
  response: status,
});

export const APPROVAL_HEADER = { 'X-Approval-Id': 'Lets the request that was approved go ahead, once.' };
