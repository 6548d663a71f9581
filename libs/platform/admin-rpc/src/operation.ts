import type { Input, Procedure } from '@sallyport/contracts/http-api';
import type { Caller } from '@sallyport/contracts/proto';
import type { Keyring } from '@sallyport/platform/crypto';
import type { Change, Transaction } from '@sallyport/platform/db';
import type { Settings } from '@sallyport/platform/runtime';

/** What an operation gets to work with: the caller, the deployment's keys and settings, and the database. */
export interface ReadContext {
  readonly caller: Caller;
  readonly orgId: string;
  readonly requestId: string;
  readonly keyring: Keyring;
  readonly settings: Settings;
  readonly tx: Transaction;
}

export interface WriteContext extends ReadContext, Change {}

/** The ways in which an operation reaches the database. */
export interface DatabaseAccess {
  /** Runs queries outside a transaction. Also suits a single write that needs no new version and no audit record. */
  read<T>(work: (context: ReadContext) => Promise<T>): Promise<T>;
  /** Runs in one transaction with its audit records. Returns once the change is in force on every gateway. */
  write<T>(work: (context: WriteContext) => Promise<T>): Promise<T>;
}

export interface Operation {
  readonly id: string;
  /** The gateway has already validated `input` against the route's schemas. */
  run(access: DatabaseAccess, input: Input): Promise<unknown>;
}

export function readOperation<Body, Query, Response>(
  { id }: Procedure<Body, Query, Response>,
  work: (context: ReadContext, input: Input<Body, Query>) => Promise<NoInfer<Response>>,
): Operation {
  return { id, run: (access, input) => access.read((context) => work(context, input as Input<Body, Query>)) };
}

export function writeOperation<Body, Query, Response>(
  { id }: Procedure<Body, Query, Response>,
  work: (context: WriteContext, input: Input<Body, Query>) => Promise<NoInfer<Response>>,
): Operation {
  return { id, run: (access, input) => access.write((context) => work(context, input as Input<Body, Query>)) };
}
