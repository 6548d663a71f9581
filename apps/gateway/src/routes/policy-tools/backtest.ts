import { Inject, Injectable } from '@nestjs/common';
import {
  backtest,
  type Backtested,
  type BacktestRequest,
  dlpRuleList,
  policyRuleCheck,
} from '@sallyport/contracts/http-api';
import { isAtLeast, type PolicyApi, SERVICES } from '@sallyport/contracts/proto';
import { Settings } from '@sallyport/platform/runtime';
import { toPolicyRule } from '@sallyport/policy/engine';
import { AdminClient } from '../../admin-client/admin-client';
import { callContext, type Exchange } from '../../exchange';
import { endpoint, type Endpoints, ServesEndpoints } from '../../http/endpoint';
import { AuditLog } from '../audit/audit-log';
import { blindSpotsOf, type DlpRule, pastRequestOf, POLICY_ACTIONS } from './past-requests';

const PAGE = 500;
const MAX_SAMPLES = 20;

/** Pages an organization's decisions from the audit service into the policy service. */
@Injectable()
@ServesEndpoints()
export class Backtest implements Endpoints {
  readonly endpoints = [endpoint(backtest, (exchange, { body }) => this.run(exchange, body))];

  constructor(
    @Inject(SERVICES.policy.fullName) private readonly policy: PolicyApi,
    private readonly log: AuditLog,
    private readonly admin: AdminClient,
    private readonly settings: Settings,
  ) {}

  private async run(exchange: Exchange, { rule: draft, since }: BacktestRequest): Promise<Backtested> {
    await this.admin.call(exchange, policyRuleCheck, { body: draft });
    const rule = toPolicyRule('draft', { ...draft, mode: 'enforce' });
    const own = (await this.admin.call(exchange, dlpRuleList, { query: { source: 'org' } })) as { rules: DlpRule[] };
    const isBlind = blindSpotsOf(rule.conditions, own.rules);
    const counts = { evaluated: 0, matched: 0, changed: 0, not_inspected: 0 };
    const samples = { changed: [] as string[], same: [] as string[] };

    let cursor: string | undefined;
    do {
      const page = await this.log.query(
        exchange,
        { limit: PAGE, cursor, created_after: since ?? undefined },
        { kinds: POLICY_ACTIONS },
      );
      const context = callContext(exchange, this.settings.limits.callTimeoutMs);
      const { decisions } = await this.policy.replay({ rule, requests: page.items.map(pastRequestOf) }, context);
      page.items.forEach((record, index) => {
        const decision = decisions[index];
        counts.evaluated += 1;
        if (isBlind(record)) counts.not_inspected += 1;
        if (!decision?.matchedRules.length) return;
        const isWorse = !isAtLeast(record.would_be ?? record.outcome ?? 'ALLOW', decision.action);
        counts.matched += 1;
        if (isWorse) counts.changed += 1;
        const list = samples[isWorse ? 'changed' : 'same'];
        if (list.length < MAX_SAMPLES) list.push(record.request_id);
      });
      cursor = page.next_cursor ?? undefined;
    } while (cursor !== undefined && !exchange.signal?.aborted);
    return { ...counts, samples: [...samples.changed, ...samples.same].slice(0, MAX_SAMPLES) };
  }
}
