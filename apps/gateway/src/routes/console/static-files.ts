import { readFile } from 'node:fs/promises';
import { extname } from 'node:path';
import { errorCode, packageFile } from '@sallyport/platform/runtime';
import type { FastifyInstance, FastifyReply } from 'fastify';
import { begin, refuse } from '../../http/respond';

const TYPES: Readonly<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.woff2': 'font/woff2',
};

/** The build writes these beside each file that they make smaller. The best comes first. */
const ENCODINGS = [
  { name: 'br', suffix: '.br' },
  { name: 'gzip', suffix: '.gz' },
];

const PAGE_HEADERS = {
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
  vary: 'accept-encoding',
};

/** The console's pages are `/` and all under `/console`. Files are read for each request, so the gateway holds none. */
export function mountConsole(fastify: FastifyInstance): void {
  for (const url of ['/', '/console', '/console/*'])
    fastify.get(url, (_request, reply) => void send(reply, 'index.html'));
  fastify.get<{ Params: { name: string } }>('/console/assets/:name', ({ params: { name } }, reply) => {
    // An asset's name holds a hash of its content.
    if (/^[\w-]{1,200}\.\w{1,5}$/.test(name)) void send(reply, `assets/${name}`, 'public, max-age=31536000, immutable');
    else refuse(reply, { kind: 'not_found', message: 'the console has no such file' });
  });
}

/** Whether an `Accept-Encoding` header names an encoding, and not with a weight of nothing. */
export function accepts(header: string, encoding: string): boolean {
  return header.split(',').some((entry) => {
    const [name, weight = ''] = entry.split(';').map((part) => part.trim().toLowerCase());
    return name === encoding && !/^q=0(\.0*)?$/.test(weight);
  });
}

async function send(reply: FastifyReply, file: string, cacheControl = 'no-cache'): Promise<void> {
  const type = TYPES[extname(file)];
  const header = reply.request.headers['accept-encoding']?.toString() ?? '';
  const forms = [...ENCODINGS.filter(({ name }) => accepts(header, name)), { name: undefined, suffix: '' }];
  for (const { name, suffix } of type ? forms : []) {
    try {
      const bytes = await readFile(packageFile(`dist/console/${file}${suffix}`));
      const own = { 'content-type': type, 'content-length': bytes.length, 'cache-control': cacheControl };
      begin(reply)
        .writeHead(200, { ...PAGE_HEADERS, ...own, ...(name && { 'content-encoding': name }) })
        .end(bytes);
      return;
    } catch (error) {
      if (errorCode(error) !== 'ENOENT')
        return refuse(reply, { kind: 'fault', message: `the console's files cannot be read (${errorCode(error)})` });
    }
  }
  refuse(reply, { kind: 'not_found', message: 'the console has no such file' });
}
