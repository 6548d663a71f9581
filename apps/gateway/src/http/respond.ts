import { BODY_TIMEOUT, errorBody, type Failure, familyOf, statusOf } from '@sallyport/contracts/http-api';
import type { FastifyReply } from 'fastify';
import { JsonText } from './answers';

/** Takes the response over from Fastify, with the headers that every answer has. */
export function begin(reply: FastifyReply): FastifyReply['raw'] {
  const { raw } = reply.hijack();
  raw.setHeader('x-request-id', reply.request.id);
  // Anthropic's SDKs look for it under this name.
  if (reply.request.url.startsWith('/v1/messages')) raw.setHeader('request-id', reply.request.id);
  raw.setHeader('cache-control', 'no-store');
  raw.setHeader('x-content-type-options', 'nosniff');
  // A connection that stayed open would hold up a gateway that is stopping.
  if (!reply.server.server.listening) raw.setHeader('connection', 'close');
  return raw;
}

export function respond(reply: FastifyReply, status: number, body: unknown): void {
  const raw = begin(reply);
  const text = body instanceof JsonText ? body.text : (JSON.stringify(body) ?? '');
  if (text.length > 0) raw.setHeader('content-type', 'application/json; charset=utf-8');
  raw.statusCode = status;
  raw.end(text);
}

/** Answers in the error shape of the path's family. */
export function refuse(reply: FastifyReply, failure: Failure): void {
  const { url, id } = reply.request;
  if (failure.kind === 'unauthenticated') reply.raw.setHeader('www-authenticate', 'Bearer');
  if (failure.kind === 'unavailable') reply.raw.setHeader('retry-after', '1');
  if (failure.kind === 'rate_limited' && !reply.raw.hasHeader('retry-after')) reply.raw.setHeader('retry-after', '60');
  if (failure.code === BODY_TIMEOUT) reply.raw.setHeader('connection', 'close');
  const family = familyOf(url);
  if ((family === 'openai' || family === 'anthropic') && !reply.raw.hasHeader('x-policy-action'))
    reply.raw.setHeader('x-policy-action', 'BLOCK');
  respond(reply, statusOf(failure, family), errorBody(family, failure, id));
}
