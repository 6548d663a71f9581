import { STATUS_CODES } from 'node:http';
import type { Socket } from 'node:net';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { errorBody } from '@sallyport/contracts/http-api';
import { newRequestId } from '@sallyport/platform/audit-records';
import { errorCode } from '@sallyport/platform/runtime';
import type { FastifyError, FastifyReply, FastifyRequest } from 'fastify';
import { refuse } from './respond';

export function httpAdapter(): FastifyAdapter {
  return new FastifyAdapter({
    // The caller may not choose this id, because audit records are found by it.
    genReqId: () => newRequestId(),
    requestIdHeader: false,
    requestTimeout: 300_000,
    http: { headersTimeout: 30_000, connectionsCheckingInterval: 5000 },
    return503OnClosing: false,
    routerOptions: { ignoreTrailingSlash: true, ignoreDuplicateSlashes: true, maxParamLength: 1000 },
    skipMiddie: true,
    frameworkErrors: (_error: FastifyError, _request: FastifyRequest, reply: FastifyReply) =>
      refuse(reply, { kind: 'invalid', message: 'the URL is malformed' }),
    clientErrorHandler: refuseUnreadable,
  });
}

const UNREADABLE: Record<string, [number, string]> = {
  HPE_HEADER_OVERFLOW: [431, 'the request headers are too large'],
  ERR_HTTP_REQUEST_TIMEOUT: [408, 'the request took too long to arrive'],
};

/** A request too malformed to route gets the default error shape. */
function refuseUnreadable(error: Error, socket: Socket): void {
  const [status, message] = UNREADABLE[errorCode(error) ?? ''] ?? [400, 'the request is not valid HTTP'];
  const id = newRequestId();
  const body = JSON.stringify(errorBody('envelope', { kind: 'invalid', message }, id));
  const head = [
    `HTTP/1.1 ${status} ${STATUS_CODES[status]}`,
    `x-request-id: ${id}`,
    'content-type: application/json',
    `content-length: ${body.length}`,
    'connection: close',
  ];
  if (socket.writable) socket.write(`${head.join('\r\n')}\r\n\r\n${body}`);
  socket.destroySoon();
}
