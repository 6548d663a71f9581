import { once } from 'node:events';
import { request } from 'node:http';
import { connect } from 'node:net';
import { json, text } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { ROUTES } from '@sallyport/contracts/http-api';
import { z } from 'zod';
import { Caller } from '../support/caller';
import { describeEachMode } from '../support/modes';
import { CARD, HARMLESS, SSN } from '../support/samples';

const LIMITS = { body: 20_000, text: 3000, depth: 10, attachments: 2 };

const FAMILIES = [
  ['/validate', { valid: false, reason: expect.any(String), message: expect.any(String) }],
  ['/validate_output', { valid: false, reason: expect.any(String), message: expect.any(String) }],
  [
    '/api/v1/verify',
    {
      error: { code: expect.stringMatching(/^[A-Z_]+$/), message: expect.any(String), request_id: expect.any(String) },
    },
  ],
  ['/api/admin/groups', { detail: expect.any(String) }],
];

const nested = (levels) => `${'['.repeat(levels)}${']'.repeat(levels)}`;

describeEachMode(
  'HTTP',
  (running) => {
    let admin;
    let stranger;
    beforeAll(async () => {
      ({ admin } = await running.newOrg());
      stranger = new Caller(admin.url);
    });

    describe.each(FAMILIES)('errors of %s', (path, shape) => {
      it.each([
        ['malformed JSON', `{"prompt": "${SSN}" oops`, 400, /not valid JSON/],
        ['bytes that are not UTF-8', Buffer.from('{"prompt": "caf\xe9"}', 'latin1'), 400, /UTF-8/],
        ['a list', '[]', 400, /must be an object/],
        ['null', 'null', 400, /must be an object/],
        ['no body', undefined, 400, /(prompt|output|name) is required/],
        ['an oversized body', { prompt: 'a'.repeat(LIMITS.body) }, 413, /limit of 20000 bytes/],
        ['deep nesting', `{"context": ${nested(LIMITS.depth)}}`, 400, /limit of 10 levels/],
      ])('refuses %s', async (_, body, status, message) => {
        const answer = await admin.post(path, body);
        expect([answer.status, answer.body]).toEqual([status, shape]);
        expect(answer.text).toMatch(message);
        expect(answer.text).not.toContain(SSN);
        expect(answer.requestId).toMatch(/^req_/);
      });

      it('refuses an unknown key, route or method', async () => {
        const answers = [
          await new Caller(admin.url, 'unknown').post(path, {}),
          await admin.post(`${path}/no/such`, {}),
          await admin.delete(path),
          await admin.post(`${path}/%ff`, {}),
        ];
        expect(answers.map(({ status, body }) => [status, body])).toEqual(
          [401, 404, 404, 400].map((status) => [status, shape]),
        );
      });

      it('refuses a compressed body, and says so', async () => {
        const answer = await admin.post(path, gzipSync('{}'), { 'content-encoding': 'gzip' });
        expect([answer.status, answer.body]).toEqual([400, shape]);
        expect(answer.text).toContain('Content-Encoding');
      });

      it('refuses an oversized body that declares no length', async () => {
        const call = request(admin.url + path, { method: 'POST', headers: { 'x-api-key': admin.key }, agent: false });
        for (let sent = 0; sent <= LIMITS.body; sent += 1000) call.write(' '.repeat(1000));
        const [response] = await once(call, 'response');
        expect([response.statusCode, await json(response)]).toEqual([413, shape]);
        call.destroy();
      });
    });

    it('accepts a request that is exactly at each limit', async () => {
      const bodies = [
        JSON.stringify({ prompt: HARMLESS }).padEnd(LIMITS.body),
        { prompt: '語'.repeat(LIMITS.text / 3) },
        `{"prompt": "[[[[[[[[[[[[", "context": ${nested(LIMITS.depth - 1)}}`,
      ];
      for (const body of bodies) expect((await admin.post('/api/v1/verify', body)).body.decision).toBe('PASSED');
    });

    it("counts the bytes of all of a request's texts towards one limit", async () => {
      const half = 'é'.repeat(LIMITS.text / 4);
      const answer = await admin.post('/validate', { prompt: half, system: half, attachments_text: [{ text: 'x' }] });
      expect([answer.status, answer.body.message]).toEqual([413, expect.stringContaining('3000 bytes')]);
    });

    it('names the limit on attachments', async () => {
      const answer = await admin.post('/validate', { prompt: 'a', attachments_text: Array(3).fill({ text: 'b' }) });
      expect([answer.status, answer.body.message]).toEqual([400, expect.stringContaining('limit of 2')]);
    });

    it.each([
      ['a form type, as curl sends', (body) => body, 'application/x-www-form-urlencoded'],
      ['a byte order mark', (body) => `\ufeff${body}`, 'application/json'],
    ])('reads JSON with %s', async (_, encode, type) => {
      const body = encode(JSON.stringify({ prompt: `Café ${CARD}` }));
      expect((await admin.post('/api/v1/verify/', body, { 'content-type': type })).body.output).toBe(
        'Café [CREDIT_CARD]',
      );
    });

    it.each(['utf16le', 'latin1'])('refuses a body in %s, and names the cause', async (encoding) => {
      const answer = await admin.post('/api/v1/verify', Buffer.from(`\ufeff{"prompt":"Café"}`, encoding));
      expect([answer.status, answer.body.error.message]).toEqual([400, 'the body is not valid UTF-8']);
    });

    it.each([
      ['what is not HTTP', 'hello\r\n\r\n', 400],
      ['oversized headers', `GET /health HTTP/1.1\r\nx-long: ${'a'.repeat(20_000)}\r\n\r\n`, 431],
    ])('answers %s with the envelope and a request id', async (_, bytes, status) => {
      const socket = connect(running.product.port, '127.0.0.1');
      socket.write(bytes);
      const [head, body] = (await text(socket)).split('\r\n\r\n');
      expect(head).toMatch(new RegExp(`^HTTP/1.1 ${status} `));
      expect(head).toContain(`x-request-id: ${JSON.parse(body).request_id}`);
    });

    it("makes each request id itself, whatever the caller's header says", async () => {
      const ask = () => stranger.get('/health', { 'x-request-id': 'mine' });
      const [first, second] = [await ask(), await ask()];
      expect(first.body).toMatchObject({ ok: true, request_id: first.requestId });
      expect(new Set(['mine', first.requestId, second.requestId]).size).toBe(3);
    });

    describe('the OpenAPI document', () => {
      let document;
      beforeAll(async () => {
        document = (await stranger.get('/openapi.json')).body;
      });

      it('has an operation, with an id of its own, for each method of each route', () => {
        const ids = ROUTES.flatMap(({ path, methods }) =>
          methods.map((method) => document.paths[path][method.toLowerCase()].operationId),
        );
        expect(new Set(ids).size).toBe(ids.length);
      });

      it('describes no route that is not served', async () => {
        for (const [template, operations] of Object.entries(document.paths)) {
          for (const method of Object.keys(operations)) {
            const { status } = await stranger.send(method.toUpperCase(), template.replace(/\{\w+\}/g, 'none'));
            expect([method, template, status]).not.toContain(404);
          }
        }
      });

      it('resolves every reference', () => {
        const targets = Array.from(JSON.stringify(document).matchAll(/"\$ref":"#\/([^"]+)"/g), ([, path]) => path);
        expect(targets.length).toBeGreaterThan(0);
        for (const target of new Set(targets)) expect(document).toHaveProperty(target.split('/'));
      });

      it('gives a schema that a real answer fits', async () => {
        const { schema } = document.paths['/api/v1/verify'].post.responses[403].content['application/json'];
        const { body } = await admin.post('/api/v1/verify', { prompt: `My SSN is ${SSN}` });
        expect(z.fromJSONSchema(schema).safeParse(body).error).toBeUndefined();
        expect(z.fromJSONSchema(schema).safeParse({ ...body, decision: 'MAYBE' }).success).toBe(false);
      });
    });
  },
  {
    env: {
      SALLYPORT_MAX_BODY_BYTES: String(LIMITS.body),
      SALLYPORT_MAX_TEXT_BYTES: String(LIMITS.text),
      SALLYPORT_MAX_JSON_DEPTH: String(LIMITS.depth),
      SALLYPORT_MAX_ATTACHMENTS: String(LIMITS.attachments),
    },
  },
);
