import type { Held } from '@sallyport/contracts/http-api';
import { RequestError, type Subject } from '@sallyport/contracts/proto';
import type { RecordHeader } from '@sallyport/platform/audit-records';
import type { BlockReason, Inspection, InspectionRequest } from '@sallyport/policy/pipeline';
import type { GivenLabels } from './labels';

export type Destination = Pick<Subject, 'provider' | 'model'>;

/** What a route asks the decider. */
export interface DecisionRequest extends Pick<
  InspectionRequest,
  | 'segments'
  | 'paths'
  | 'replace'
  | 'filesFrom'
  | 'failed'
  | 'uninspected'
  | 'canaryTokens'
  | 'wantDecoded'
  | 'isProxied'
> {
  /** The `action` of the audit record. */
  readonly action: string;
  readonly labels?: GivenLabels;
  readonly dryRun?: boolean;
  /** The model that the request is for. */
  readonly destination?: Destination;
  /** JSON that an approved request must repeat besides its text, such as its messages with their images. */
  readonly approvedJson?: string;
}

/** A request with what was found in it and what was decided. It may be answered only once it has been recorded. */
export interface InspectedRequest extends Inspection {
  readonly request: DecisionRequest;
  readonly header: RecordHeader;
  /** The caller and the model, as policy saw them. */
  readonly subject: InspectionRequest['subject'];
  /** The approval that the request now waits for. */
  readonly held?: Held;
  /** The approval that the request came with, if that counted. */
  readonly approvalId?: string;
}

/** Returns the request as blocked for a reason that is not a policy rule. */
export function blocked(inspected: InspectedRequest, blockReason: BlockReason): InspectedRequest {
  const decision = { ...inspected.decision, action: 'BLOCK' as const, decidingRule: undefined, message: undefined };
  return { ...inspected, blockReason, decision };
}

/** Refuses a request if a detector failed and its organization does not go ahead without one. */
export function requireInspected({ unavailable, degraded, isReloading }: Inspection): void {
  if (!unavailable) return;
  const failed = degraded.filter((name) => name !== 'models').join(', ');
  const why = degraded.includes('models') ? ', and the models have not been downloaded yet' : '';
  const cause = isReloading ? 'the models are being reloaded' : `${failed} failed${why}`;
  const code = isReloading ? 'nge_reloading' : 'inspection_unavailable';
  throw new RequestError('unavailable', `the text could not be inspected: ${cause}`, code);
}
