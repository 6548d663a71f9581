import type * as admin from './generated/sallyport/internal/v1/admin';
import type * as audit from './generated/sallyport/internal/v1/audit';
import type * as inference from './generated/sallyport/internal/v1/inference';
import type * as inspection from './generated/sallyport/internal/v1/inspection';
import type * as policy from './generated/sallyport/internal/v1/policy';
import type * as scanner from './generated/sallyport/internal/v1/scanner';
import type * as toolguard from './generated/sallyport/internal/v1/toolguard';
import type { Action, Category, Detector, Location, Role, Source } from './vocabulary';

interface Words {
  action: Action;
  category: Category;
  categories: Category[];
  detector: Detector;
  location: Location;
  locations: Location[];
  requestAction: Action;
  role: Role;
  source: Source;
  sources: Source[];
}

/**
 * Narrows a generated message type to what the services really send: a field listed in `Words` has that union type
 * instead of `string`, and a nested message that is not marked `optional` is always present.
 */
export type Message<T> = T extends Uint8Array
  ? T
  : T extends (infer Item)[]
    ? Message<Item>[]
    : T extends object
      ? { [K in keyof T]: K extends keyof Words ? Words[K] : Message<Exclude<T[K], undefined>> }
      : T;

export type Segment = Message<inspection.Segment>;
export type Finding = Message<inspection.Finding>;
export type FindingAction = Message<inspection.FindingAction>;
export type Decision = Message<inspection.Decision>;

export type ScannerConfig = Message<scanner.ScannerConfig>;
export type ScanRequest = Message<scanner.ScanRequest>;
export type ScanResponse = Message<scanner.ScanResponse>;
export type ScreenWindow = Message<scanner.ScreenWindow>;
export type Watch = Message<scanner.Watch>;
export type CustomPattern = Message<scanner.CustomPattern>;
export type KeywordFilter = Message<scanner.KeywordFilter>;
export type FindThreatsRequest = Message<scanner.FindThreatsRequest>;
export type FindThreatsResponse = Message<scanner.FindThreatsResponse>;
export type File = Message<scanner.File>;
export type FileText = Message<scanner.FileText>;
export type ExtractRequest = Message<scanner.ExtractRequest>;
export type ExtractResponse = Message<scanner.ExtractResponse>;
export type TryPatternRequest = Message<scanner.TryPatternRequest>;
export type TryPatternResponse = Message<scanner.TryPatternResponse>;
export type DecodedPayload = Message<scanner.DecodedPayload>;

export type InferRequest = Message<inference.InferRequest>;
export type InferResponse = Message<inference.InferResponse>;
export type GetModelStateResponse = Message<inference.GetModelStateResponse>;
export type ModelTask = Message<inference.ModelTask>;
export type ModelResult = Message<inference.ModelResult>;
export type Mark = Message<inference.Mark>;

export type Conditions = Message<policy.Conditions>;
export type PolicyRule = Message<policy.PolicyRule>;
export type PolicyConfig = Message<policy.PolicyConfig>;
export type Subject = Message<policy.Subject>;
export type EvaluateRequest = Message<policy.EvaluateRequest>;
export type EvaluateResponse = Message<policy.EvaluateResponse>;
export type PastRequest = Message<policy.PastRequest>;
export type ReplayRequest = Message<policy.ReplayRequest>;
export type ReplayResponse = Message<policy.ReplayResponse>;

export type PolicyChoice = Message<toolguard.PolicyChoice>;
export type ToolUse = Message<toolguard.ToolUse>;
export type FoundKind = Message<toolguard.FoundKind>;
export type ToolVerdict = Message<toolguard.ToolVerdict>;
export type DecideRequest = Message<toolguard.DecideRequest>;
export type DecideResponse = Message<toolguard.DecideResponse>;
export type RedactRequest = Message<toolguard.RedactRequest>;
export type RedactResponse = Message<toolguard.RedactResponse>;

export type Caller = Message<admin.Caller>;
export type CallRequest = Message<admin.CallRequest>;
export type CallResponse = Message<admin.CallResponse>;

export type RecordFilter = Message<audit.RecordFilter>;
export type QueryRequest = Message<audit.QueryRequest>;
export type QueryResponse = Message<audit.QueryResponse>;
export type SealedRecord = Message<audit.SealedRecord>;
export type ExportRequest = Message<audit.ExportRequest>;
export type ExportResponse = Message<audit.ExportResponse>;
export type CountRequest = Message<audit.CountRequest>;
export type CountResponse = Message<audit.CountResponse>;
export type CheckChainRequest = Message<audit.CheckChainRequest>;
export type CheckChainResponse = Message<audit.CheckChainResponse>;
