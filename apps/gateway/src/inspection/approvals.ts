import { Injectable } from '@nestjs/common';
import { approvalHold, approvalRedeem } from '@sallyport/contracts/http-api';
import type { Finding, Segment } from '@sallyport/contracts/proto';
import type { RecordedFinding } from '@sallyport/platform/audit-records';
import { Keyring } from '@sallyport/platform/crypto';
import { AdminClient } from '../admin-client/admin-client';
import type { Exchange } from '../exchange';
import { heldFindings } from './held-findings';
import { blocked, type Outcome, type Question } from './ruling';

const BETWEEN_SEGMENTS = '\n\n';

/** What happens to a request that policy would hold. */
@Injectable()
export class Approvals {
  constructor(
    private readonly admin: AdminClient,
    private readonly keyring: Keyring,
  ) {}

  /** Lets it through if it brings an approval of this very text, and otherwise puts it before the reviewers. */
  async settle(
    exchange: Exchange,
    { door, segments, identity }: Question,
    traceId: string,
    outcome: Outcome,
    inspectApproved: () => Promise<Outcome>,
  ): Promise<Outcome> {
    const digest = this.keyring.fingerprint(
      JSON.stringify([door, identity, segments.map(({ source, text }) => [source, text])]),
    );
    const id = exchange.header('x-approval-id');
    const redemption =
      id && /^[\w-]{1,100}$/.test(id)
        ? await this.admin.call(exchange, approvalRedeem, { body: { id, digest } })
        : undefined;
    if (redemption?.state === 'granted') return { ...(await inspectApproved()), approvalId: id };
    if (redemption?.state === 'denied') return { ...blocked(outcome, 'approval_denied'), approvalId: id };
    if (redemption?.state === 'pending') return { ...outcome, held: redemption };
    const body = { traceId, digest, userId: exchange.principal.user?.id, ...asOneText(segments, outcome.findings) };
    return { ...outcome, held: await this.admin.call(exchange, approvalHold, { body }) };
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
