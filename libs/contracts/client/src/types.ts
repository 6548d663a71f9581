// Written out, so that the package's declarations stand alone. `conformance.ts` holds each to its route's schema.

export interface ValidateRequest {
  prompt: string;
  system?: string | null;
  developer?: string | null;
  /** Embedded in `system` and `developer`, whichever were sent. */
  canaryToken?: string | null;
  attachments_text?: TextAttachment[] | null;
  /** Any `source` but `user` makes the prompt a document. */
  context?: { source?: string | null; mime?: string | null } | null;
  opts?: { return_sanitized?: boolean | null; debug?: boolean | null; truth?: 'malicious' | 'benign' | null } | null;
  /** A label for the audit record. */
  tenant?: string | null;
  /** A label for the audit record. */
  tool?: string | null;
}

export interface TextAttachment {
  text: string;
  mime?: string | null;
  role?: string | null;
}

export interface Coverage {
  /** What failed, where the organization chose to go ahead. An answer with any entry is not a clean bill. */
  degraded: string[];
  /** The parts that a detector did not read. */
  uninspected: string[];
}

export type ValidateAction = 'pass' | 'escalate' | 'sanitize' | 'block';

export interface Validation extends Coverage {
  /** True only for `pass`. */
  valid: boolean;
  action: ValidateAction;
  reason?: ValidateAction | 'dlp_soft_block';
  /** Why it was blocked. */
  message?: string;
  /** The `id` of the audit record. */
  telemetryId: string;
}

export interface ValidateAnswer extends Validation {
  /** The highest injection score of any source. */
  risk: number;
  sanitizedPrompt?: string;
  sanitizedSystem?: string;
  sanitizedDeveloper?: string;
  sanitizedAttachments?: TextAttachment[];
  redactions: { rule: string; excerpt: string }[];
  coverage: {
    attachments_seen: number;
    per_source: { source: 'prompt' | 'attachment'; risk: number; action: ValidateAction }[];
  };
  approvalId?: string;
  /** For asking what became of the approval. */
  traceId?: string;
  modelVersion: string;
  rulesVersion: string;
  canarizedSystem?: string;
  canarizedDeveloper?: string;
  debug?: Record<string, unknown>;
}

export interface ValidateOutputRequest {
  output: string;
  expect?: {
    mime?: string | null;
    allowedTools?: string[] | null;
    toolFields?: Record<string, string[]> | null;
  } | null;
  canaryPolicy?: 'block' | 'sanitize' | 'observe' | null;
  canaryTokens?: string[] | null;
  canaryToken?: string | null;
}

export interface ValidateOutputAnswer extends Validation {
  sanitizedOutput?: string;
  findings: {
    canary_hits: { kind: 'exact' | 'fragment'; where: 'output' }[];
    tool_violations: {
      tool: string;
      field?: string;
      reason: 'tool_not_allowed' | 'field_not_allowed' | 'arguments_unreadable';
    }[];
    types: string[];
  };
}

export interface VerifyRequest {
  prompt: string;
  /** A registered agent's id, or else a label for the audit record. */
  agent_id?: string | null;
  /** `data` is in base64. */
  attachments?: { content_type: string; data: string; filename?: string | null }[] | null;
  /** Any metadata. The trace keeps it, less its sensitive values. */
  context?: unknown;
  /** Decide, and store nothing. */
  dry_run?: boolean | null;
}

export type VerifyDecision = 'PASSED' | 'FLAGGED' | 'MODIFIED' | 'PENDING_APPROVAL' | 'BLOCKED';

export interface VerifyAnswer extends Coverage {
  decision: VerifyDecision;
  reason: string | null;
  trace_id: string;
  integrity_hash: string;
  modified_prompt: string | null;
  /** The text to forward. Empty when blocked or pending. */
  output: string;
  nge_policy_scores: { injection: number; toxicity: number; off_topic: number; pii_density: number };
  /** Offsets count UTF-8 bytes, in the prompt or in the attachment with that index. */
  detected_entities: {
    type: string;
    start: number;
    end: number;
    confidence: number;
    redacted: string;
    attachment?: number;
  }[];
  deterministic_results: { regex_matches: string[]; keyword_matches: string[]; blocklist_hits: string[] };
  engine: string;
  escalated_to_llm?: boolean;
  policies_evaluated: string[];
  latency_ms: number;
  approval_id?: string;
}

export interface ScanRequest {
  content: string;
  source_type?: 'text' | 'html' | 'markdown' | 'pdf_text' | 'retrieval' | 'tool_args' | 'tool_output' | null;
  source_ref?: string | null;
}

export interface ScanAnswer {
  score: number;
  severity: string;
  findings: { pattern_id: string; severity: string; description: string; location: string | null }[];
  redacted_excerpt: string;
  source_type: string;
  scanned_at: string;
  source_ref: string | null;
  request_id: string;
}

export interface ToolPolicyChoice {
  policy_preset?: string | null;
  /** An inline policy, in place of a preset. */
  policy?: Record<string, unknown> | null;
  mode?: 'enforce' | 'warn' | 'shadow' | null;
  /** Null is all profiles. Left out, the policy's apply. */
  pii_profiles?: string[] | null;
}

export interface ToolVerdict {
  /** `allow`, `warn` or `block`, after the mode is applied. Redact says `redact_result` in place of `block`. */
  action: string;
  reason: string;
  policy_id: string;
  severity: string;
  tool_name: string;
  original_action: string;
  mode: string;
  request_id: string;
}

export interface DecideRequest extends ToolPolicyChoice {
  tool_name: string;
  args?: Record<string, unknown> | null;
  capabilities?: string[] | null;
}

export interface DecideAnswer extends ToolVerdict {
  redacted_args: unknown;
  capabilities: string[];
}

export interface RedactRequest extends ToolPolicyChoice {
  /** Any JSON value. */
  result: unknown;
  tool_name?: string | null;
}

export interface RedactAnswer extends ToolVerdict {
  redacted_result: unknown;
}

export type ApprovalQuery = { trace_id: string } | { approval_id: string };

export interface ApprovalStatus {
  approval_id: string;
  trace_id: string;
  status: 'PENDING' | 'APPROVED' | 'DENIED';
  effective_status: 'PENDING' | 'APPROVED' | 'DENIED' | 'EXPIRED';
  decided_by: string | null;
  decided_at: string | null;
  expires_at: string;
}
