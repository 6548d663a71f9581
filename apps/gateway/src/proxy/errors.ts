import { errorBody, proxyErrorBody, type ProxyFamily, statusOf } from '@sallyport/contracts/http-api';
import { RequestError } from '@sallyport/contracts/proto';
import type { DecisionFields } from '@sallyport/platform/audit-records';
import { ProviderFailure } from '@sallyport/proxy/upstreams';
import type { Exchange } from '../exchange';
import { OtherAnswer } from '../http/answers';
import { causeOfFailure } from '../inspection/record-fields';
import { Block } from './blocks';

/** Turns whatever ended a request into an error in the shape of its API's family. */
export function errorAnswer(family: ProxyFamily, error: unknown, requestId: string): OtherAnswer {
  const answer = (status: number, message: string, code: string | null, more: object = {}): OtherAnswer =>
    new OtherAnswer(status, proxyErrorBody(family, status, { message, code, param: null, ...more }, requestId));
  if (error instanceof Block) {
    const { code, param = null, held } = error.details;
    return answer(403, error.message, code, {
      param,
      ...(held && { approval_id: held.approvalId, trace_id: held.traceId, status: 'pending' }),
    });
  }
  if (error instanceof ProviderFailure)
    return answer(error.rejection?.status ?? 502, error.message, 'provider_error', error.rejection?.error);
  const failure = error instanceof RequestError ? error : ({ kind: 'fault', message: 'internal error' } as const);
  return new OtherAnswer(statusOf(failure), errorBody(family, failure, requestId));
}

/** Returns what the audit record says about the error that ended a request. */
export function errorFields(exchange: Exchange, error: unknown): Partial<DecisionFields> {
  if (error instanceof Block) return { outcome: error.details.action, refused_by: error.details.blockReason };
  if (error instanceof ProviderFailure && !exchange.signal?.aborted)
    return { error: 'provider_error', provider_status: error.rejection?.status };
  return {
    error: causeOfFailure(exchange, error),
    ...(error instanceof RequestError &&
      ['inspection_unavailable', 'nge_reloading'].includes(error.code ?? '') && { outcome: 'BLOCK' }),
  };
}

export function isExpected(error: unknown): boolean {
  return error instanceof Block || error instanceof ProviderFailure || error instanceof RequestError;
}
