import { Injectable } from '@nestjs/common';
import { dlpRuleTimedOut } from '@sallyport/contracts/http-api';
import { SYSTEM_ACTOR } from '@sallyport/platform/audit-records';
import { idsOf, Logger } from '@sallyport/platform/runtime';
import { AdminClient } from '../admin-client/admin-client';
import { callerOf } from '../auth/principal';
import type { Exchange } from '../exchange';

/** Tells the admin service of each custom pattern that ran out of time, so that it can disable one that keeps doing so. */
@Injectable()
export class PatternTimeouts {
  constructor(
    private readonly admin: AdminClient,
    private readonly logger: Logger,
  ) {}

  /** The request does not wait for the report. It is made in the system's name, since the caller did not choose to disable a rule. */
  report(exchange: Exchange, ruleIds: readonly string[]): void {
    if (ruleIds.length === 0) return;
    const { org } = exchange.principal;
    const system = { ...callerOf(exchange.principal), keyId: SYSTEM_ACTOR, displayName: SYSTEM_ACTOR };
    for (const { id, version } of org.dlpRules.filter((rule) => ruleIds.includes(rule.id))) {
      this.logger.warn("a DLP rule's pattern ran out of time", { org_id: org.id, rule_id: id, ...idsOf(exchange) });
      this.admin
        .call({ ...exchange, signal: undefined }, dlpRuleTimedOut, { body: { id, version } }, system)
        .catch((error: unknown) => this.logger.outage('the time-out could not be counted', error, idsOf(exchange)));
    }
  }
}
