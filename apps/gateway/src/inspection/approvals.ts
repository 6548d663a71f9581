import { Injectable } from '@nestjs/common';
import { approvalHold, approvalRedeem, type Held } from '@sallyport/contracts/http-api';
import type { Finding, Segment } from '@sallyport/contracts/proto';
import type { RecordedFinding } from '@sallyport/platform/audit-records';
import { Keyring } from '@sallyport/platform/crypto';
import { AdminClient } from '../admin-client/admin-client';
import type { Exchange } from '../exchange';
import { heldFindings } from './held-findings';
import type { InspectedRequest } from './inspected-request';

const BETWEEN_SEGMENTS = '\n\n';

export type ApprovalState =
  | { readonly state: 'granted' | 'denied'; readonly approvalId: string }
  | { readonly state: 'pending'; readonly held: Held };

/** Deals with the requests that policy holds for a reviewer. */
@Injectable()
export class Approvals {
  constructor(
    private readonly admin: AdminClient,
    private readonly keyring: Keyring,
  ) {}

  /** Redeems the approval that a request brings, if that is for this very text. Otherwise it puts the request before the reviewers. */
  async redeemOrHold(exchange: Exchange, { request, header, findings }: InspectedRequest): Promise<ApprovalState> {
    const { action, segments, approvedJson = 'null' } = request;
    const texts = JSON.stringify(segments.map(({ source, text }) => [source, text]));
    // Stored approvals hold this digest, so its input must not change.
    const digest = this.keyring.fingerprint(`[${JSON.stringify(action)},${approvedJson},${texts}]`);
    const id = exchange.header('x-approval-id');
    if (id && /^[\w-]{1,100}$/.test(id)) {
      const redemption = await this.admin.call(exchange, approvalRedeem, { body: { id, digest } });
      if (redemption.state === 'granted' || redemption.state === 'denied')
        return { state: redemption.state, approvalId: id };
      if (redemption.state === 'pending') return { state: 'pending', held: redemption };
    }
    const body = {
      traceId: header.trace_id,
      digest,
      userId: exchange.principal.userId,
      ...asOneText(segments, findings),
    };
    return { state: 'pending', held: await this.admin.call(exchange, approvalHold, { body }) };
  }
}

/** A reviewer reads one text, with spans that point into it. */
function asOneText(
  segments: readonly Segment[],
  findings: readonly Finding[],
): { text: string; findings: RecordedFinding[] } {
  const text = segments.map((segment) => segment.text).join(BETWEEN_SEGMENTS);
  let length = 0;
  const offsets = segments.map(
    (segment) =>
      (length += segment.text.length + BETWEEN_SEGMENTS.length) - segment.text.length - BETWEEN_SEGMENTS.length,
  );
  const shifted = findings.map((finding) => {
    const offset = offsets[finding.segment] ?? 0;
    return { ...finding, segment: 0, start: finding.start + offset, end: finding.end + offset };
  });
  return { text, findings: heldFindings(shifted, text) };
}
