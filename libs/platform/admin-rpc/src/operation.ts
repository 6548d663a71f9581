import type { Input, Procedure } from '@sallyport/contracts/http-api';
import type { Caller } from '@sallyport/contracts/proto';
import type { Keyring } from '@sallyport/platform/crypto';
import type { Change, Transaction } from '@sallyport/platform/db';
import type { Settings } from '@sallyport/platform/runtime';

/** Who is asking, and the database as they may read it. */
export interface Scope {
  readonly caller: Caller;
  readonly orgId: string;
  readonly requestId: string;
  readonly keyring: Keyring;
  readonly settings: Settings;
  readonly tx: Transaction;
}

export interface WriteScope extends Scope, Change {}

/** The ways in which an operation reaches the database. */
export interface Session {
  /** Also for a single statement that changes no configuration and leaves no record. */
  read<T>(work: (scope: Scope) => Promise<T>): Promise<T>;
  /** In one transaction with its audit records. Returns once the change holds on every gateway. */
  write<T>(work: (scope: WriteScope) => Promise<T>): Promise<T>;
}

export interface Operation {
  readonly id: string;
  /** `input` has passed the route's schemas, in the gateway. */
  run(session: Session, input: Input): Promise<unknown>;
}

export function reading<Body, Query, Response>(
  { id }: Procedure<Body, Query, Response>,
  work: (scope: Scope, input: Input<Body, Query>) => Promise<NoInfer<Response>>,
): Operation {
  return { id, run: (session, input) => session.read((scope) => work(scope, input as Input<Body, Query>)) };
}

export function writing<Body, Query, Response>(
  { id }: Procedure<Body, Query, Response>,
  work: (scope: WriteScope, input: Input<Body, Query>) => Promise<NoInfer<Response>>,
): Operation {
  return { id, run: (session, input) => session.write((scope) => work(scope, input as Input<Body, Query>)) };
}
