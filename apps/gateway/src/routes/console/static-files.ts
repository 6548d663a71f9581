import fastifyStatic from '@fastify/static';
import type { Failure } from '@sallyport/contracts/http-api';
import { packageFile } from '@sallyport/platform/runtime';
import type { FastifyError, FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { refuse } from '../../http/respond';

const HEADERS = {
  'content-security-policy': [
    "default-src 'none'",
    ...['script', 'style', 'img', 'font', 'connect'].map((kind) => `${kind}-src 'self'`),
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
    "require-trusted-types-for 'script'",
  ].join('; '),
  'cross-origin-opener-policy': 'same-origin',
  'cross-origin-resource-policy': 'same-origin',
  'referrer-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
};
const ASSET_NAME = /^[\w-]{1,200}\.\w{1,5}$/;
const MISSING: Failure = { kind: 'not_found', message: 'the console has no such file' };
const UNREADABLE: Failure = { kind: 'fault', message: "the console's files cannot be read" };
const UNMET_CONDITION: Failure = { kind: 'invalid', message: "the console's files take no conditional request" };

/** Serves the console's page at `/` and under `/console`, and its assets. The build has already compressed them. */
export function mountConsole(fastify: FastifyInstance): void {
  fastify.register(async (scope) => {
    await scope.register(fastifyStatic, {
      root: packageFile('dist/console'),
      serve: false,
      preCompressed: true,
      acceptRanges: false,
      cacheControl: false,
      // These compare only a file's time and size, which an npm package or an image can make equal across releases.
      etag: false,
      lastModified: false,
    });
    scope.setErrorHandler<FastifyError>(({ statusCode = 500 }, _request, reply) =>
      refuse(reply, statusCode < 500 ? UNMET_CONDITION : UNREADABLE),
    );
    scope.get('/', sendPage);
    await scope.register(consoleRoutes, { prefix: '/console' });
  });
}

function consoleRoutes(scope: FastifyInstance, _options: unknown, done: () => void): void {
  scope.setNotFoundHandler((_request, reply) => refuse(reply, MISSING));
  for (const url of ['', '/*']) scope.get(url, sendPage);
  scope.get<{ Params: { name: string } }>('/assets/:name', ({ params: { name } }, reply) => {
    // An asset's name holds a hash of its content, so it can be cached for good.
    if (ASSET_NAME.test(name)) send(reply, `assets/${name}`, 'public, max-age=31536000, immutable');
    else refuse(reply, MISSING);
  });
  done();
}

function sendPage(_request: FastifyRequest, reply: FastifyReply): void {
  send(reply, 'index.html', 'no-cache');
}

function send(reply: FastifyReply, file: string, cacheControl: string): void {
  // A connection that stayed open would hold up a gateway that is stopping.
  if (!reply.server.server.listening) reply.header('connection', 'close');
  reply.headers({ ...HEADERS, 'cache-control': cacheControl, 'x-request-id': reply.request.id }).sendFile(file);
}
