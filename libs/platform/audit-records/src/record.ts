import { randomUUID } from 'node:crypto';
import type { Action, Category, Location, Source, Usage } from '@sallyport/contracts/proto';
import type { Json } from '@sallyport/platform/json';

/** The fields that findings of one kind share: everything that a policy rule can test, except confidence. */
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
  /** How often the credential has appeared in known breaches. */
  breach?: string;
  /** Offsets in code points. `end` is exclusive. */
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

/** What a tool policy decided about one tool call or result. */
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
  /** In monitor mode, the action that would have been taken. */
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
  /** The approval that the request waits for, or that let it through. */
  approval_id?: string;
  flags?: string[];
  provider?: string;
  model?: string;
  /** The model that the caller asked for, as provider/model. Set only when another model answered. */
  requested_model?: string;
  /** The models that were passed over, in order, and why. */
  skipped?: { model: string; reason: string }[];
  /** The HTTP status with which the provider refused the request. */
  provider_status?: number;
  usage?: Usage;
  tool_decisions?: ToolDecision[];
  /** The name of the tool policy's preset. Not set when the policy came with the request. */
  tool_preset?: string;
  /** The score of a scan request. */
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
  // The provider and model that a kill switch change applies to.
  target_provider?: string;
  target_model?: string;
  model_id?: string;
  provider?: string;
  model?: string;
  /** The names of the fields that were given. */
  changed_fields?: string[];
  /** The object's state after the change, without its secrets. */
  details?: Json;
  config_version: number;
}

export type AuditRecord = RecordHeader & Partial<DecisionFields> & Partial<ChangeFields>;

/** A record as the API, exports and sinks show it. */
export type PublishedRecord = AuditRecord & { seq: number; integrity_hash: string };

/** Whether this is the record of the organization's creation, which must be the first in its log. */
export function isOrgCreation({ action, object_id, org_id }: AuditRecord): boolean {
  return action === 'org_created' && object_id === org_id;
}

export const SYSTEM_ACTOR = 'system';

/**
 * Returns 32 hex digits that begin with the time. An index of such ids grows only at its end, so little of it has to
 * stay in memory.
 */
function orderedHex(time: number, random: string): string {
  return time.toString(16).padStart(12, '0') + random.slice(0, 8) + random.slice(24);
}

export function newRequestId(): string {
  return `req_${orderedHex(Date.now(), randomUUID())}`;
}

export function newHeader(fields: Pick<RecordHeader, 'org_id' | 'action' | 'request_id' | 'actor_id'>): RecordHeader {
  const now = new Date();
  const hex = orderedHex(now.getTime(), randomUUID());
  // A version 7 UUID, with its variant and random bits taken from a version 4 one.
  const id = `${hex.slice(0, 8)}-${hex.slice(8, 12)}-7${randomUUID().slice(15)}`;
  return { id, timestamp: now.toISOString(), trace_id: `trc_${hex}`, ...fields };
}

/** When a trace was made, in milliseconds since the epoch. NaN for an id that is not ours. */
export function traceTime(traceId: string): number {
  return /^trc_[\da-f]{32}$/.test(traceId) ? parseInt(traceId.slice(4, 16), 16) : NaN;
}
