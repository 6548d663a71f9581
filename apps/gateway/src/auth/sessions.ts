import type { IncomingMessage } from 'node:http';
import { Injectable } from '@nestjs/common';
import { familyOf, type Route } from '@sallyport/contracts/http-api';
import { isRequestError, RequestError } from '@sallyport/contracts/proto';
import { Counter, type Table, Tables, TABLES } from '@sallyport/platform/bus';
import { Keyring, newSecret } from '@sallyport/platform/crypto';
import { Authenticator } from './authenticator';
import { isSameOrigin, sessionTokenIn } from './browser-headers';
import type { Principal } from './principal';

export const SESSION_MS = TABLES.session.keepMs;
const SIGN_INS_A_MINUTE = 30;
const ENDED = 'ended';

interface Stored {
  readonly keyHash: string;
  readonly keyId: string;
  readonly expiresAt: number;
}

/**
 * A session is a random token that stands for a key. The gateways share a table from the token's keyed hash to the key's
 * hash, which is encrypted. So reading or writing that table gives nobody a session. The key is judged again on every request.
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

  async start({ id: keyId, credential }: Principal): Promise<{ token: string; expiresAt: number }> {
    if (credential.kind !== 'key') throw new RequestError('forbidden', 'a session cannot start another; send the key');
    const now = Date.now();
    if ((await this.signIns.spend(`session.${keyId}.${Math.floor(now / 60_000)}`, SIGN_INS_A_MINUTE)) === undefined)
      throw new RequestError('rate_limited', `the key has reached its limit of ${SIGN_INS_A_MINUTE} sign-ins a minute`);
    const token = newSecret();
    const id = this.idOf(token);
    const stored: Stored = { keyHash: credential.hash, keyId, expiresAt: now + SESSION_MS };
    await this.table.write(id, Buffer.from(this.keyring.seal(stored, `session:${id}`)).toString('base64'), 0);
    return { token, expiresAt: stored.expiresAt };
  }

  /** Returns undefined if the request brings no session, or its route takes none. */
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
      return { ...principal, credential: { kind: 'session', id, expiresAt: stored.expiresAt } };
    } catch (error) {
      // The session ends here, so that enabling the key again does not bring it back.
      if (isRequestError(error, 'unauthenticated')) await this.end(id);
      throw error;
    }
  }

  /** A lost race does not matter here, since the only other write to a session also ends it. */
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
