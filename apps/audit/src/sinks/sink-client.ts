import type { SinkKind } from '@sallyport/contracts/http-api';
import type { SinkAccess } from '@sallyport/platform/db';
import { type Settings, VERSION } from '@sallyport/platform/runtime';
import { asFailure, type Body, Egress, readAll } from '@sallyport/proxy/upstreams';
import { type Batch, FORMATS } from './formats';

/** The time limit for one send, from connecting until the end of the response. */
export const SEND_TIMEOUT_MS = 10_000;
const MAX_ANSWER_BYTES = 65_536;

/**
 * The result of sending a batch. `problem` never quotes the sink's response, because an admin can point a sink at any
 * URL and could otherwise read what that URL returns.
 */
export type SendResult =
  | { readonly isAccepted: true; readonly problem?: string }
  | { readonly isAccepted: false; readonly problem: string; readonly status?: number; readonly retryAfter?: string };

/** Posts batches to sinks, through the address guard or the outbound proxy. */
export class SinkClient {
  private readonly egress: Egress;

  constructor({ privateEgress, egressProxy }: Pick<Settings, 'privateEgress' | 'egressProxy'>) {
    const providerTimeouts = { connectMs: SEND_TIMEOUT_MS / 2, firstByteMs: SEND_TIMEOUT_MS, idleMs: SEND_TIMEOUT_MS };
    this.egress = new Egress({ privateEgress, egressProxy, providerTimeouts });
  }

  async send(kind: SinkKind, { url, secret }: SinkAccess, batch: Batch): Promise<SendResult> {
    const format = FORMATS[kind];
    const target = new URL(url);
    if (target.pathname === '/') target.pathname = format.defaultPath;
    const body = format.bodyOf(batch);
    const headers = {
      'content-type': 'application/json',
      'user-agent': `sallyport/${VERSION}`,
      ...(secret && format.authHeaders(secret, body)),
    };
    const signal = AbortSignal.timeout(SEND_TIMEOUT_MS);
    try {
      const reply = await this.egress.post(target, headers, body, signal);
      const { status } = reply;
      const answer = await jsonOf(reply.body);
      if (status < 200 || status > 299) {
        const retryAfter = reply.headers['retry-after']?.toString();
        return { isAccepted: false, problem: `the sink answered ${status}`, status, retryAfter };
      }
      const rejected = format.rejectedIn?.(answer);
      return {
        isAccepted: true,
        problem: rejected ? `the sink took a batch, but dropped ${rejected} of it` : undefined,
      };
    } catch (error) {
      // Sinks share the providers' HTTP client, whose error messages say "the provider".
      const cause = asFailure(error).message.replaceAll('the provider', 'the sink');
      return { isAccepted: false, problem: signal.aborted ? 'the sink did not answer in time' : cause };
    }
  }

  /** Closes the connections, which also aborts any send in progress. */
  close(): Promise<void> {
    return this.egress.close();
  }
}

/** Returns undefined if the body is too long, incomplete or not JSON. */
async function jsonOf(body: Body): Promise<unknown> {
  try {
    return JSON.parse(await readAll(body, MAX_ANSWER_BYTES));
  } catch {
    return undefined;
  }
}
