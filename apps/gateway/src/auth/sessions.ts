import type { IncomingMessage } from 'node:http';
import { Injectable } from '@nestjs/common';
import { familyOf, type Route } from '@sallyport/contracts/http-api';
import { isRequestError, RequestError } from '@sallyport/contracts/proto';
import { Counter, type Table, Tables, TABLES } from '@sallyport/platform/bus';
import { Keyring, newSecret } from '@sallyport/platform/crypto';
import { Authenticator, type Principal } from './authenticator';
import { isSameOrigin, sessionTokenIn } from './browser-headers';

export const SESSION_MS = TABLES.session.keepMs;
const SIGN_INS_A_MINUTE = 30;
const ENDED = 'ended';

interface Stored {
  readonly keyHash: string;
  readonly keyId: string;
  readonly expiresAt: number;
}

/**
 * A session is a random token that stands for a key. Gateways share a table from its keyed hash to the key's, sealed, so
 * the table opens no session to one who reads or writes it. The key itself is judged again on every request.
 */
@Injectable()
export class Sessions {
  private readonly table: Table;
  private readonly signIns: Counter;

  constructor(
    private readonly authenticator: Authenticator,
    private readonly keyring: Keyring,
    tables: Tables,
  ) {
    this.table = tables.table('session');
    this.signIns = new Counter(tables.table('rate'));
  }

  async start({ key, session }: Principal): Promise<{ token: string; expiresAt: number }> {
    if (session) throw new RequestError('forbidden', 'a session cannot start another; send the key');
    const now = Date.now();
    if ((await this.signIns.spend(`session.${key.id}.${Math.floor(now / 60_000)}`, SIGN_INS_A_MINUTE)) === undefined)
      throw new RequestError('rate_limited', `the key has reached its limit of ${SIGN_INS_A_MINUTE} sign-ins a minute`);
    const token = newSecret();
    const id = this.idOf(token);
    const stored: Stored = { keyHash: key.hash, keyId: key.id, expiresAt: now + SESSION_MS };
    await this.table.write(id, Buffer.from(this.keyring.seal(stored, `session:${id}`)).toString('base64'), 0);
    return { token, expiresAt: stored.expiresAt };
  }

  /** Undefined if the request brings no session, or its route takes none. */
  async principalOf({ path, role }: Route, { headers, method = '' }: IncomingMessage): Promise<Principal | undefined> {
    const token = sessionTokenIn(headers.cookie);
    if (token === undefined || role === 'public' || familyOf(path) !== 'admin') return undefined;
    if (!isSameOrigin(method, headers))
      throw new RequestError('forbidden', 'a session takes no request from another site');
    const id = this.idOf(token);
    const stored = this.open(id, (await this.table.read(id))?.value);
    if (!stored || stored.expiresAt <= Date.now())
      throw new RequestError('unauthenticated', 'the session has ended; sign in again');
    // All of a browser's windows share the cookie, so a page says whom it believes to be signed in.
    const expected = headers['x-session-key-id'];
    if (expected !== undefined && expected !== stored.keyId)
      throw new RequestError('conflict', 'another window has signed in with another key, so nothing was done');
    try {
      const principal = await this.authenticator.resume(stored.keyHash, role);
      return { ...principal, session: { id, expiresAt: stored.expiresAt } };
    } catch (error) {
      // So that enabling the key again does not bring the session back.
      if (isRequestError(error, 'unauthenticated')) await this.end(id);
      throw error;
    }
  }

  /** The only write that can come between is another ending. */
  async end(id: string): Promise<void> {
    const entry = await this.table.read(id);
    if (entry) await this.table.write(id, ENDED, entry.revision);
  }

  private idOf(token: string): string {
    return this.keyring.fingerprint(`session:${token}`);
  }

  private open(id: string, value = ENDED): Stored | undefined {
    try {
      return this.keyring.open(Buffer.from(value, 'base64'), `session:${id}`) as Stored;
    } catch {
      return undefined;
    }
  }
}
