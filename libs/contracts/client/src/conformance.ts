// Nothing imports this file. It makes `tsc` fail when a type of the client and its route's schema differ, at any depth.
import type * as api from '@sallyport/contracts/http-api';
import type * as client from './types';

type Flat<T> = unknown extends T ? unknown : T extends object ? { [Key in keyof T]: Flat<T[Key]> } : T;

/** Assignability would miss an optional field, so this asks whether the compiler holds the two to be identical. */
type Same<A, B> =
  (<T>(probe: T) => T extends Flat<A> ? 1 : 2) extends <T>(probe: T) => T extends Flat<B> ? 1 : 2 ? true : false;

type Holds<Checks extends true[]> = Checks;

type Answer<R> = R extends api.Route<unknown, unknown, infer Response> ? Response : never;

/** The client takes an answer out of its envelope. */
type Opened<R> = Answer<R> extends { data: infer Data } ? Data & { request_id: string } : never;

export type Requests = Holds<
  [
    // The client sends its key in a header, and uses one name for a field that has two.
    Same<client.ValidateRequest, Omit<api.ValidateRequest, 'token'>>,
    Same<client.ValidateOutputRequest, Omit<api.OutputRequest, 'token'>>,
    Same<client.VerifyRequest, api.VerifyRequest>,
    Same<client.ScanRequest, api.ContentRequest>,
    Same<client.DecideRequest, Omit<api.ToolCallRequest, 'tool' | 'tool_name'> & { tool_name: string }>,
    Same<client.RedactRequest, Omit<api.ToolResultRequest, 'tool' | 'text' | 'result'> & { result: unknown }>,
  ]
>;

export type Answers = Holds<
  [
    Same<client.ValidateAnswer, api.ValidateResponse>,
    Same<client.ValidateOutputAnswer, api.OutputResponse>,
    // The client throws for `ERROR`.
    Same<
      client.VerifyAnswer,
      Omit<api.VerifyResponse, 'decision'> & { decision: Exclude<api.VerifyDecision, 'ERROR'> }
    >,
    Same<client.ScanAnswer, Opened<typeof api.scan>>,
    Same<client.DecideAnswer, Opened<typeof api.decide>>,
    Same<client.RedactAnswer, Opened<typeof api.redact>>,
    Same<client.ApprovalStatus, api.ApprovalStatus>,
  ]
>;
