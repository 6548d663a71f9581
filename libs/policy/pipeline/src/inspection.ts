import type {
  Action,
  Decision,
  DecodedPayload,
  EvaluateRequest,
  Finding,
  FindingAction,
  InferRequest,
  InferResponse,
  ScanRequest,
  ScanResponse,
  Segment,
  Source,
  Subject,
  Watch,
} from '@sallyport/contracts/proto';
import type { Edit } from '@sallyport/detection/text';
import type { Json } from '@sallyport/platform/json';

/** The services that an inspection calls. */
export interface Ports {
  scan(request: ScanRequest): Promise<ScanResponse>;
  evaluate(request: EvaluateRequest): Promise<Decision>;
  /** Absent where there are no models. */
  readonly models?: ModelPort;
  /** Asks the organization's LLM judge. The text has been masked. */
  readonly assist?: (question: AssistQuestion, limitMs: number) => Promise<AssistVerdict>;
}

export interface ModelPort {
  /** How long a request waits for the models that it cannot do without. */
  readonly limitMs: number;
  infer(request: Omit<InferRequest, 'orgId'>, affinity: string): Promise<InferResponse>;
}

export interface AssistQuestion {
  readonly text: string;
  readonly source: Source;
  readonly allowedTopics: readonly string[];
}

/** Each from 0 to 1. */
export type AssistVerdict = Record<'injection' | 'toxicity' | 'off_topic', number>;

/** What a route puts in a finding's place, or undefined to leave it. */
export type Replacer = (finding: Finding, findingAction: FindingAction, decision: Decision) => string | undefined;

export interface InspectionRequest {
  readonly segments: Segment[];
  readonly subject: Omit<Subject, 'sources' | 'approved'> & { readonly approved?: boolean };
  /** The segments from this index on are files, which cannot be handed back with edits. */
  readonly filesFrom?: number;
  /** What has failed already, such as getting the text out of a file. */
  readonly failed?: readonly string[];
  /** Whose request this is, for fair queueing. */
  readonly caller: string;
  readonly replace: Replacer;
  /** A caller's metadata, bound for the audit record. It is cleaned of sensitive values, not judged. */
  readonly labels?: Labels;
  readonly canaryTokens?: string[];
  /** A canary in a response blocks it, whatever policy says. */
  readonly blocksCanaries?: boolean;
  /** The parts that no detector reads. */
  readonly uninspected?: readonly string[];
  /** For part of a stream. Only these findings count, and the caller judges what its own edits bring together. */
  readonly watch?: Watch;
  /** With `watch`, for a client that takes no corrections: tier 3 judges the assistant's words too. */
  readonly waitsForTier3?: boolean;
  readonly wantDecoded?: boolean;
  /** A segment's name in `uninspected`. */
  readonly pathOf?: (segment: number) => string | undefined;
  /**
   * Set by the proxy, which reports no entities or scores to its caller. An encoder then runs only for findings that a
   * rule does more than allow, and gives a second opinion only where that could change the request.
   */
  readonly waitsFor?: 'read' | 'acting';
  /** The `conversation` of an earlier inspection that this one belongs with. */
  readonly conversation?: string;
}

/** A model's score for a segment, or a finding's. */
export type Score = Pick<Finding, 'type' | 'segment' | 'confidence'>;

export type Labels = Record<string, Json | undefined>;

export interface FindingEdit extends Edit {
  readonly finding: Finding;
  readonly findingAction: FindingAction;
}

/** Why a request is blocked when no policy rule says so. The gateway adds those from `agent_tool` on. */
export type BlockReason =
  | 'content_filter'
  | 'dlp_soft_block'
  | 'tier3'
  | 'unredactable_file'
  | 'uninspectable'
  | 'canary'
  | 'agent_tool'
  | 'agent_cap'
  | 'approval_denied';

export interface Inspection {
  readonly findings: Finding[];
  /** What holds. In monitor mode that is always `ALLOW`, with the matching rules still listed. */
  readonly decision: Decision;
  /** In monitor mode, the action that was spared. */
  readonly wouldBe?: Action;
  readonly blockReason?: BlockReason;
  /** For each segment, its edits in order, none overlapping. */
  readonly edits: FindingEdit[][];
  /** For each segment, the offset before which no further text can change a finding. */
  readonly settled: number[];
  readonly uninspected: string[];
  /** Absent if they could not be scanned. */
  readonly labels?: Labels;
  readonly decoded: DecodedPayload[];
  readonly rulesVersion?: string;
  readonly detectorsRun: string[];
  readonly modelVersion?: string;
  /** The findings, and the models' scores that were too low to be one. */
  readonly scores: Score[];
  /** Tier 3 could not tell whether some value is sensitive. */
  readonly isDoubtful: boolean;
  /** What the turns of a conversation have in common, by which its models are chosen. It is text, and is never stored. */
  readonly conversation: string;
  /** Runs the models that were not waited for, and gives the inspection with their findings. */
  readonly finish?: () => Promise<Inspection>;
  /** The detectors and services that failed, or are missing. */
  readonly degraded: string[];
  /** The ids of the custom patterns that ran out of time. */
  readonly timedOut: string[];
  /** Something failed and the organization does not go ahead without it: the route must refuse. */
  readonly unavailable: boolean;
  /** What failed is a model process that is starting again. */
  readonly isReloading: boolean;
}
