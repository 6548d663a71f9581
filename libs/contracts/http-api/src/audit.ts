import { ACTIONS } from '@sallyport/contracts/proto';
import { type Dimension, DIMENSIONS } from '@sallyport/platform/audit-records';
import { z } from 'zod';
import { verifyDecision } from './decisions/verify';
import { instant, queryNumber, storedText, word } from './fields';
import { route } from './route';

const label = storedText(1000).optional();

const record = z.looseObject({
  id: z.string(),
  seq: z.int().describe("The place in the organization's chain."),
  timestamp: z.string(),
  org_id: z.string(),
  action: z.string(),
  request_id: z.string(),
  trace_id: z.string(),
  actor_id: z.string(),
  integrity_hash: z.string().describe('SHA-256 of the canonical JSON of the other fields, less `seq`.'),
  outcome: z.enum(ACTIONS).optional(),
});

const trace = record.extend({ decision: verifyDecision, context: z.unknown(), approval_status: z.string().optional() });

const period = { created_after: instant.optional(), created_before: instant.optional() };
const page = { limit: queryNumber(1, 500).default(50), cursor: label };

const logFilter = z.strictObject({
  id: z.uuid('must be a UUID').optional(),
  action: label.describe('One, or several with commas between.'),
  outcome: word(ACTIONS).optional(),
  request_id: label,
  trace_id: label,
  actor_id: label,
  user: label,
  provider: label,
  model: label,
  finding_type: storedText(200).toUpperCase().optional(),
  ...period,
});
const logQuery = logFilter.extend(page);

const chainProblem = z.enum(['edited', 'removed', 'reordered', 'planted', 'cut']);
const chainReport = z.object({
  ok: z.boolean(),
  records: z.int().describe('How many are sound, from the oldest on.'),
  first_broken: z.string().optional().describe("A record's id, or `end`."),
  problem: chainProblem.optional(),
  seq: z.int().optional().describe('The first place in the chain that does not hold what it should.'),
});

const counts = z.record(z.string(), z.int());
const countedHour = z.object({
  hour: z.string(),
  records: z.int(),
  ...(Object.fromEntries(DIMENSIONS.map((name) => [name, counts])) as Record<Dimension, typeof counts>),
});

export type ShownRecord = z.output<typeof record>;
export type Trace = z.output<typeof trace>;
export type ChainProblem = z.output<typeof chainProblem>;
export type ChainReport = z.output<typeof chainReport>;
export type CountedHour = z.output<typeof countedHour>;
export type LogFilter = z.output<typeof logFilter>;
export type LogQuery = z.output<typeof logQuery>;

export const EXPORT_TYPES = { ndjson: 'application/x-ndjson', csv: 'text/csv' };

const log = { methods: ['GET'], tag: 'Audit', role: 'reviewer' } as const;
const traces = { methods: ['GET'], tag: 'Audit', role: 'client' } as const;

export const auditLogs = route({
  ...log,
  id: 'audit_log_list',
  path: '/api/admin/audit-logs',
  summary: 'Query the audit log, newest first',
  query: logQuery,
  response: z.object({ items: z.array(record), next_cursor: z.string().nullable() }),
});

export const auditChain = route({
  ...log,
  id: 'audit_log_verify',
  path: '/api/admin/audit-logs/verify',
  summary: "Walk the organization's hash chain",
  response: chainReport,
});

export const auditExport = route({
  ...log,
  id: 'audit_log_export',
  path: '/api/admin/audit-logs/export',
  summary: 'Download the audit log as NDJSON or CSV, oldest first',
  query: logFilter.extend({ format: word(['ndjson', 'csv']).default('ndjson') }),
  downloads: Object.values(EXPORT_TYPES),
});

export const auditPublicKey = route({
  ...log,
  id: 'audit_log_public_key',
  path: '/api/admin/audit-logs/public-key',
  summary: 'Read the key that checks the checkpoints in exports and sinks',
  response: z.object({ algorithm: z.string(), public_key: z.string() }),
});

export const auditCounts = route({
  ...log,
  id: 'audit_log_counts',
  path: '/api/admin/audit-logs/counts',
  summary: 'Count the records of each hour; the default is the last day',
  query: z.strictObject(period),
  response: z.object({ hours: z.array(countedHour) }),
});

const retention = z.strictObject({
  days: z.int().min(1).max(36_500).nullable().describe('Older records are removed. Null keeps everything.'),
});
const retentionRoute = {
  path: '/api/admin/orgs/{org_id}/audit-retention',
  tag: 'Audit',
  role: 'admin',
  response: retention,
} as const;

export const retentionGet = route({
  ...retentionRoute,
  id: 'audit_retention_get',
  methods: ['GET'],
  summary: 'Read how long audit records are kept',
});

export const retentionUpdate = route({
  ...retentionRoute,
  id: 'audit_retention_update',
  methods: ['PATCH', 'PUT'],
  summary: 'Set how long audit records are kept',
  body: retention,
});

export const traceList = route({
  ...traces,
  id: 'trace_list',
  path: '/api/v1/traces',
  summary: 'List the traces of verify, newest first; a client key sees only its own',
  query: z.object({ ...period, ...page }),
  response: z.object({ traces: z.array(trace), next_cursor: z.string().nullable() }),
});

export const traceGet = route({
  ...traces,
  id: 'trace_get',
  path: '/api/v1/traces/{id}',
  summary: 'Read the record of one decision',
  response: trace,
});
