import type { Held } from '@sallyport/contracts/http-api';
import type { Action } from '@sallyport/contracts/proto';
import type { BlockReason, Inspection } from '@sallyport/policy/pipeline';
import type { OrgConfig } from '../config/org-config';
import { reasonOf } from '../inspection/reason';

const CODES: Partial<Record<BlockReason, string>> = {
  content_filter: 'content_filtered',
  dlp_soft_block: 'dlp_soft_block',
};

interface BlockDetails {
  readonly action: Action;
  readonly code: string;
  readonly ruleId?: string;
  /** The `refused_by` of the record. */
  readonly blockReason?: string;
  /** Where the cause is, such as `messages[2].content`. */
  readonly param?: string;
  readonly held?: Held;
}

/** Thrown when policy stops a request or its answer. Each API has its own way to tell the client. */
export class Block extends Error {
  constructor(
    message: string,
    readonly details: BlockDetails,
  ) {
    super(message);
  }
}

export function blockOf(
  inspection: Inspection & { held?: Held },
  org: OrgConfig,
  paths: readonly string[] = [],
): Block {
  const { decision, findings, blockReason, held, uninspected } = inspection;
  const cause = findings.find((_, index) => decision.findingActions[index]?.action === decision.action);
  const param = blockReason === 'uninspectable' ? uninspected[0]?.replace(/:.*/, '') : cause && paths[cause.segment];
  const code = held ? 'approval_required' : ((blockReason && CODES[blockReason]) ?? 'policy_blocked');
  const reason = reasonOf(inspection, org);
  const message = held && !decision.message ? `Held for approval (${reason})` : reason;
  return new Block(message, { action: decision.action, code, ruleId: decision.decidingRule, blockReason, param, held });
}
