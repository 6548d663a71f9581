import { Injectable } from '@nestjs/common';
import { RequestError } from '@sallyport/contracts/proto';
import { Counter, Tables } from '@sallyport/platform/bus';
import type { Exchange } from '../exchange';
import { thisMonth } from './month';

const DEFAULT_RATE = 60_000;
/** A gateway takes this share of a rate limit ahead of need, so a limit under 500 is exact. */
const LEASE_SHARE = 1 / 500;

/** Holds each key to its rate limit and its monthly quota, across gateways. */
@Injectable()
export class RateLimiter {
  private readonly rates: Counter;
  private readonly quotas: Counter;

  constructor(tables: Tables) {
    this.rates = new Counter(tables.table('rate'));
    this.quotas = new Counter(tables.table('quota'));
  }

  async admit({ principal: { id, limits }, responseHeaders: headers }: Exchange): Promise<void> {
    const now = Date.now() / 1000;
    const refuse = (until: number, message: string): never => {
      headers['x-ratelimit-remaining'] = '0';
      headers['x-ratelimit-reset'] = String(until);
      headers['retry-after'] = String(Math.ceil(until - now));
      throw new RequestError('rate_limited', message);
    };

    const rate = limits.requestsPerMinute ?? DEFAULT_RATE;
    const minuteEnd = (Math.floor(now / 60) + 1) * 60;
    headers['x-ratelimit-limit'] = String(rate);
    headers['x-ratelimit-reset'] = String(minuteEnd);
    const left = await this.rates.spend(`${id}.${minuteEnd}`, rate, Math.floor(rate * LEASE_SHARE));
    if (left === undefined) return refuse(minuteEnd, `the key has reached its limit of ${rate} requests a minute`);
    headers['x-ratelimit-remaining'] = String(Math.max(0, left));

    const quota = limits.requestsPerMonth;
    if (quota === undefined) return;
    const month = thisMonth();
    if ((await this.quotas.spend(`key.${id}.${month.name}`, quota)) === undefined) {
      refuse(month.end, `the key has reached its quota of ${quota} requests a month`);
    }
  }
}
