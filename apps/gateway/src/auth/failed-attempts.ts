import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { RequestError } from '@sallyport/contracts/proto';
import { Logger, Settings } from '@sallyport/platform/runtime';
import { LRUCache } from 'lru-cache';

const WINDOW_MS = 60_000;
const PENALTY_MS = 1000;
const MAX_ADDRESSES = 50_000;

/**
 * Counts the unknown keys that each address sends to this gateway. It is asked only after a key has failed, so it cannot
 * lock out a good one, even from behind the same load balancer.
 */
@Injectable()
export class FailedAttempts {
  private readonly windows = new LRUCache<string, { end: number; count: number }>({ max: MAX_ADDRESSES });

  constructor(
    private readonly settings: Settings,
    private readonly logger: Logger,
  ) {}

  /** Past the limit it refuses, after a pause that holds each connection to one guess a second. */
  async count(address: string): Promise<void> {
    const limit = this.settings.limits.authFailures;
    const now = performance.now();
    const open = this.windows.get(address);
    const window = open && open.end > now ? open : { end: now + WINDOW_MS, count: 0 };
    this.windows.set(address, window);
    window.count += 1;
    if (window.count <= limit) return;
    if (window.count === limit + 1) this.logger.warn('an address keeps sending unknown keys', { address, limit });
    await sleep(PENALTY_MS);
    throw new RequestError(
      'rate_limited',
      `the API key is not known, and this address is past its limit of ${limit} unknown keys a minute`,
    );
  }
}
