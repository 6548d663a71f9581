import { Injectable } from '@nestjs/common';
import { NO_KEY } from '@sallyport/contracts/http-api';
import { RequestError, type Role, roleCovers } from '@sallyport/contracts/proto';
import { ConfigCache } from '../config/config-cache';
import type { KeyEntry } from '../config/org-config';
import { FailedAttempts } from './failed-attempts';
import type { Principal } from './principal';

/** Returns the key in a header or in gRPC metadata, with or without a scheme before it. */
export function keyIn(header: string | undefined): string | undefined {
  return header?.replace(/^\s*(bearer|token)(\s+|$)/i, '').trim() || undefined;
}

@Injectable()
export class Authenticator {
  constructor(
    private readonly configs: ConfigCache,
    private readonly failures: FailedAttempts,
  ) {}

  async knowsAny(keys: readonly string[]): Promise<boolean> {
    if (!this.configs.isCurrent) await this.configs.renew();
    return keys.some((key) => this.configs.findKey(key));
  }

  async authenticate(key: string | undefined, needed: Role, address: string): Promise<Principal> {
    if (!key)
      throw new RequestError('unauthenticated', 'an API key is required, as "Authorization: Bearer <key>"', NO_KEY);
    if (!this.configs.isCurrent) await this.configs.renew();
    this.requireLoaded();
    const entry = this.configs.findKey(key);
    if (!entry) {
      await this.failures.count(address);
      throw new RequestError('unauthenticated', 'the API key is not known', 'not_found');
    }
    return this.principalOf(entry, needed);
  }

  /** Judges the key that started a session again, as it stands now. */
  async resume(keyHash: string, needed: Role): Promise<Principal> {
    if (!this.configs.isCurrent) await this.configs.renew();
    this.requireLoaded();
    const entry = this.configs.findKeyByHash(keyHash);
    if (!entry) throw new RequestError('unauthenticated', 'the API key has been revoked', 'not_found');
    return this.principalOf(entry, needed);
  }

  private requireLoaded(): void {
    if (!this.configs.isLoaded) throw new RequestError('unavailable', 'the configuration has not been loaded yet');
  }

  private principalOf(entry: KeyEntry, needed: Role): Principal {
    requireUsable(entry);
    const { org, key, user, groupIds } = entry;
    const role = key.role as Role;
    if (!roleCovers(role, needed)) throw new RequestError('forbidden', `this route needs the role ${needed}`);
    return {
      id: key.id,
      name: key.name,
      displayName: user?.email ?? key.name,
      org,
      isConfigStale: !this.configs.isCurrent,
      role,
      groupIds,
      userId: user?.id,
      agentId: key.agent_id ?? undefined,
      limits: {
        requestsPerMinute: key.rate_limit_per_minute ?? undefined,
        requestsPerMonth: key.monthly_quota ?? undefined,
      },
      credential: { kind: 'key', hash: key.hash },
    };
  }
}

function requireUsable({ key, user }: KeyEntry): void {
  if (!key.active) throw new RequestError('unauthenticated', 'the API key is disabled', 'inactive');
  if (key.expires_at && key.expires_at.getTime() <= Date.now())
    throw new RequestError('unauthenticated', 'the API key has expired', 'inactive');
  if (user && user.status !== 'active') {
    throw new RequestError('unauthenticated', `the API key's user is ${user.status}`, `user_${user.status}`);
  }
}
