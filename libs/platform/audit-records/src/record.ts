import { randomUUID } from 'node:crypto';
import type { Action, Category, Location, Source, Usage } from '@sallyport/contracts/proto';
import type { Json } from '@sallyport/platform/json';

/** What findings of one kind have in common: all that a policy rule can ask about them, but confidence. */
export interface FindingKind {
  type: string;
  category: Category;
  tier: number;
  location: Location;
  source: Source;
}

export interface RecordedFinding extends FindingKind {
  rule: string;
  confidence: number;
  segment: number;
  /** How often breaches have shown the credential. */
  breach?: string;
  /** In code points, half-open. */
  span: { start: number; end: number };
}

export interface FindingCount extends FindingKind {
  count: number;
  max_confidence: number;
}

/** The fields that every record has. */
export interface RecordHeader {
  id: string;
  timestamp: string;
  org_id: string;
  action: string;
  request_id: string;
  trace_id: string;
  /** The key's id, or "system" for what the product does by itself. */
  actor_id: string;
}

/** What a tool policy made of one call or result. */
export interface ToolDecision {
  tool: string;
  action: string;
  original_action: string;
  reason: string;
  policy_id: string;
  severity: string;
  mode: string;
}

export interface DecisionFields {
  outcome: Action;
  /** In monitor mode, the action that was spared. */
  would_be?: Action;
  findings: RecordedFinding[];
  finding_counts: FindingCount[];
  matched_rules: string[];
  shadow_rules: string[];
  detectors_run: string[];
  degraded: string[];
  uninspected: string[];
  /** The sources of the text that was on its way to a model. */
  sources: Source[];
  config_version: number;
  rules_version?: string;
  model_version?: string;
  group_ids: string[];
  user_id?: string;
  latency_ms: number;
  /** Why the request got no decision. */
  error?: string;
  /** Why the route refused the request, when no policy rule did. */
  refused_by?: string;
  /** The content filter that refused it. */
  filter_id?: string;
  /** The approval that it waits for, or that let it through. */
  approval_id?: string;
  flags?: string[];
  provider?: string;
  model?: string;
  /** As provider/model, when another model served. */
  requested_model?: string;
  /** The models that were passed over, in order, and why. */
  skipped?: { model: string; reason: string }[];
  /** The status of a provider's refusal. */
  provider_status?: number;
  usage?: Usage;
  tool_decisions?: ToolDecision[];
  /** The tool policy's preset, unless it came with the request. */
  tool_preset?: string;
  /** Of a scan. */
  score?: number;
  truth?: string;
  // A caller's labels, with any sensitive value in them replaced.
  agent_id?: string;
  user?: string;
  tenant?: string;
  tool?: string;
  context?: Json;
  context_truncated?: boolean;
}

export interface ChangeFields {
  object_id: string;
  object_name?: string;
  changed_by: string;
  reason?: string;
  // The kill switch's.
  target_provider?: string;
  target_model?: string;
  model_id?: string;
  provider?: string;
  model?: string;
  /** The names of the fields that were given. */
  changed_fields?: string[];
  /** The object's state afterwards, less anything secret. */
  details?: Json;
  config_version: number;
}

export type AuditRecord = RecordHeader & Partial<DecisionFields> & Partial<ChangeFields>;

/** As the API, an export and a sink show it. */
export type PublishedRecord = AuditRecord & { seq: number; integrity_hash: string };

/** The record that opens an organization's log. */
export function isFounding({ action, object_id, org_id }: AuditRecord): boolean {
  return action === 'org_created' && object_id === org_id;
}

export const SYSTEM_ACTOR = 'system';

/** 32 hex digits that begin with the time. An index of such ids grows at its end, and so needs little of itself in memory. */
function orderedHex(time: number, random: string): string {
  return time.toString(16).padStart(12, '0') + random.slice(0, 8) + random.slice(24);
}

export function newRequestId(): string {
  return `req_${orderedHex(Date.now(), randomUUID())}`;
}

export function newHeader(fields: Pick<RecordHeader, 'org_id' | 'action' | 'request_id' | 'actor_id'>): RecordHeader {
  const now = new Date();
  const hex = orderedHex(now.getTime(), randomUUID());
  // A UUID of version 7, whose variant and random bits are those of version 4.
  const id = `${hex.slice(0, 8)}-${hex.slice(8, 12)}-7${randomUUID().slice(15)}`;
  return { id, timestamp: now.toISOString(), trace_id: `trc_${hex}`, ...fields };
}

/** When a trace was made, in milliseconds since the epoch. NaN for an id that is not ours. */
export function traceTime(traceId: string): number {
  return /^trc_[\da-f]{32}$/.test(traceId) ? parseInt(traceId.slice(4, 16), 16) : NaN;
}
