import { Injectable } from '@nestjs/common';
import { NO_KEY } from '@sallyport/contracts/http-api';
import { Refusal, type Role, roleCovers } from '@sallyport/contracts/proto';
import { ConfigFollower } from '../config/config-follower';
import type { KeyEntry } from '../config/org-config';
import { FailedAttempts } from './failed-attempts';

/** Who is calling, under the one version of the configuration that the request keeps. */
export interface Principal extends KeyEntry {
  /** The gateway is cut off from the database, and this is the last version that it saw. */
  readonly stale: boolean;
  /** The session that stood in for the key. */
  readonly session?: { readonly id: string; readonly expiresAt: number };
}

/** The key in a header or in gRPC metadata, with or without a scheme before it. */
export function keyIn(header: string | undefined): string | undefined {
  return header?.replace(/^\s*(bearer|token)(\s+|$)/i, '').trim() || undefined;
}

@Injectable()
export class Authenticator {
  constructor(
    private readonly follower: ConfigFollower,
    private readonly failures: FailedAttempts,
  ) {}

  async knowsAny(keys: readonly string[]): Promise<boolean> {
    if (!this.follower.isCurrent) await this.follower.renew();
    return keys.some((key) => this.follower.findKey(key));
  }

  async authenticate(key: string | undefined, needed: Role, address: string): Promise<Principal> {
    if (!key) throw new Refusal('unauthenticated', 'an API key is required, as "Authorization: Bearer <key>"', NO_KEY);
    if (!this.follower.isCurrent) await this.follower.renew();
    this.requireLoaded();
    const entry = this.follower.findKey(key);
    if (!entry) {
      await this.failures.count(address);
      throw new Refusal('unauthenticated', 'the API key is not known', 'not_found');
    }
    return this.principalOf(entry, needed);
  }

  /** The key that started a session, as it stands now. */
  async resume(keyHash: string, needed: Role): Promise<Principal> {
    if (!this.follower.isCurrent) await this.follower.renew();
    this.requireLoaded();
    const entry = this.follower.findKeyByHash(keyHash);
    if (!entry) throw new Refusal('unauthenticated', 'the API key has been revoked', 'not_found');
    return this.principalOf(entry, needed);
  }

  private requireLoaded(): void {
    if (!this.follower.isLoaded) throw new Refusal('unavailable', 'the configuration has not been loaded yet');
  }

  private principalOf(entry: KeyEntry, needed: Role): Principal {
    requireUsable(entry);
    if (!roleCovers(entry.caller.role, needed)) throw new Refusal('forbidden', `this route needs the role ${needed}`);
    return { ...entry, stale: !this.follower.isCurrent };
  }
}

function requireUsable({ key, user }: KeyEntry): void {
  if (!key.active) throw new Refusal('unauthenticated', 'the API key is disabled', 'inactive');
  if (key.expires_at && key.expires_at.getTime() <= Date.now())
    throw new Refusal('unauthenticated', 'the API key has expired', 'inactive');
  if (user && user.status !== 'active') {
    throw new Refusal('unauthenticated', `the API key's user is ${user.status}`, `user_${user.status}`);
  }
}
