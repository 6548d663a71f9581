export {
  type CallOptions,
  type ClientOptions,
  type ApprovalOptions,
  SallyportClient,
  type VerifyOptions,
} from './client';
export { type FailureKind, SallyportError } from './error';
export type * from './types';
