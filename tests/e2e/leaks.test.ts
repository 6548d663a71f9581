import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { text as readText } from 'node:stream/consumers';
import { gunzipSync } from 'node:zlib';
import { newApiKey, newSecret } from '@sallyport/platform/crypto';
import { Caller } from '../support/caller';
import { fails, says } from '../support/chat-scripts';
import { runCommand } from '../support/command';
import { eventually } from '../support/eventually';
import { GrpcCaller } from '../support/grpc';
import { sql, whileFrozen } from '../support/mesh';
import { MockProvider } from '../support/mock-provider';
import { describeEachMode } from '../support/modes';
import { Observed } from '../support/observed';
import { exampleOf, operationsOf, placesOf } from '../support/open-api';
import { CHAT, request } from '../support/proxy';
import { CARD, EMAIL, GITHUB_TOKEN, SSN } from '../support/samples';
import { placesHolding } from '../support/traces';

/** No rule finds these, so they stand for the rest of a prompt. */
const WORDS = 'the heron files its minutes at dusk';
const VALUES = `${CARD} and ${GITHUB_TOKEN}`;
/** One that is redacted, one that is held, and one that is blocked. */
const TEXTS = [`${WORDS}: ${VALUES}`, `${WORDS}: write to ${EMAIL}`, `${WORDS}: my SSN is ${SSN}`];
const [SAID] = TEXTS;
const PROXY_ENDPOINTS = [
  'validate',
  'validate_output',
  'verify',
  'scan',
  'decide',
  'redact',
  'chat_completion',
  'messages',
  'responses',
  'embeddings',
];

/** The provider says the text too: in an answer, or in an error where it has no answer to give. */
const script = (call) => (call.path.endsWith('/chat/completions') ? says(SAID) : fails(400, SAID))(call);

function bodyFor({ body, path }, text) {
  const { model, messages, args, result, input } = body.properties;
  return {
    ...exampleOf(body, text),
    ...(model && { model: path.startsWith('/v1/messages') ? 'native/m' : 'mock/m' }),
    ...(messages && { messages: [{ role: 'user', content: text }] }),
    ...(input && { input: text }),
    ...(args && { tool_name: 'send', args: { note: text, [VALUES]: 1 } }),
    ...(result && { result: { note: text } }),
  };
}

const observed = new Observed();

describeEachMode(
  'sensitive values through every route',
  (running) => {
    const [providerKey, sinkSecret, canary, wrongKey] = [newSecret(), newSecret(), newSecret(), newApiKey()];
    let provider;
    const delivered = [];
    const sink = createServer(async (call, answer) => {
      delivered.push({ path: call.url, text: await readText(call) });
      answer.end('{"code": 0}');
    });
    beforeAll(async () => {
      provider = await MockProvider.start(script);
      await once(sink.listen(0, '127.0.0.1'), 'listening');
    });
    afterAll(() => {
      provider.close();
      sink.close().closeAllConnections();
    });

    async function prepare() {
      const org = await running.newOrg();
      for (const [name, kind] of Object.entries({ mock: 'openai_compatible', native: 'anthropic' }))
        await org.admin.create('/api/admin/providers', {
          name,
          kind,
          base_url: provider.url,
          api_key: providerKey,
          allow_unlisted_models: true,
        });
      for (const kind of ['webhook', 'splunk_hec', 'otlp'])
        await org.admin.create('/api/admin/siem-sinks', {
          name: kind,
          kind,
          url: `http://127.0.0.1:${sink.address().port}/${kind}`,
          secret: sinkSecret,
        });
      await org.addRule({ conditions: { dlp_finding_types: ['EMAIL_ADDRESS'] }, action: 'REQUIRE_APPROVAL' });
      await org.configure({ canary_tokens: [canary] });
      return org;
    }

    async function overRest(org, client) {
      const operations = operationsOf((await client.get('/openapi.json')).body);
      for (const route of operations.filter(({ role, body }) => role === 'client' && body)) {
        const bodies = [
          ...TEXTS.map((text) => bodyFor(route, text)),
          { ...bodyFor(route, `${SAID} ${canary}`), stream: true, context: { [CARD]: SSN }, opts: { debug: true } },
          `{"prompt": "${SAID}`,
          // Labels are kept, so they get the values without the words.
          ...placesOf(route.body, bodyFor(route, SAID))
            .filter(({ type }) => type === 'string')
            .map(({ put }) => put(VALUES)),
          ...(route.body.properties.model
            ? [{ ...bodyFor(route, SAID), model: bodyFor(route, SAID).model.replace(/m$/, GITHUB_TOKEN) }]
            : []),
        ];
        const headers = () => ({
          'idempotency-key': `${randomUUID()} ${VALUES}`,
          'user-agent': VALUES,
          traceparent: VALUES,
          tracestate: `a=${GITHUB_TOKEN}`,
          baggage: `a=${GITHUB_TOKEN}`,
        });
        await Promise.all(bodies.map((body) => client.post(`${route.path}?q=${GITHUB_TOKEN}`, body, headers())));
        await new Caller(client.url, wrongKey).post(route.path, bodyFor(route, SAID));
      }
      await client.get(`/${GITHUB_TOKEN}`);
      await org.admin.post(`${org.path}/policy/simulate`, { prompt: SAID, response: SAID });
    }

    async function overGrpc({ key }) {
      const grpc = new GrpcCaller(running.product.grpcAddress, 'sallyport/v1/guard.proto', 'sallyport.v1.Guard');
      const fields = {
        prompt: SAID,
        output: SAID,
        content: SAID,
        text: SAID,
        toolName: 'send',
        argsJson: JSON.stringify({ SAID }),
      };
      for (const method of Object.keys(grpc.methods))
        expect([method, (await grpc.call(method, fields, { authorization: key })).code]).toEqual([method, 'OK']);
      grpc.close();
    }

    /** As rows, since a database compresses the long values in its files. */
    async function databaseText(product) {
      if (running.mode === 'mesh') {
        const tables = await sql(product, `SELECT tablename FROM pg_tables WHERE schemaname = 'public'`);
        const rows = [];
        for (const { tablename } of tables)
          rows.push(await sql(product, `SELECT ROW(t.*)::text FROM "${tablename}" t`));
        return JSON.stringify(rows);
      }
      await product.end();
      const file = join(product.folder, 'backup');
      await runCommand(['backup', file], { env: { SALLYPORT_DATA_DIR: product.dataDir } });
      return gunzipSync(readFileSync(file)).toString();
    }

    it("takes real models' names, and refuses a key in the place of one", async () => {
      const { admin } = await prepare();
      const statusFor = async (model) => [model, (await admin.post(CHAT, request({ model: `mock/${model}` }))).status];
      const names = [
        'claude-3-5-sonnet-20241022',
        'ft:gpt-4o-mini-2024-07-18:shop:support:9sK2mQx7',
        'meta-llama/Llama-3.1-405B-Instruct-FP8',
        'claude-3-5-sonnet-v2@20241022',
        'arn:aws:bedrock:us-east-1:210987654321:inference-profile/us.amazon.nova-pro-v1:0',
      ];
      expect(await Promise.all(names.map(statusFor))).toEqual(names.map((name) => [name, 200]));
      for (const value of [admin.key, SSN]) expect(await statusFor(value)).toEqual([value, 400]);
    });

    // Last, since it stops the single process to read its database.
    it('leaves none in the logs, the data folder, the bus, the database, the sinks, the spans or the metrics', async () => {
      const { product } = running;
      const org = await prepare();
      const client = await org.newKey();
      const keys = [providerKey, sinkSecret, wrongKey, client.key, org.admin.key, product.operatorKey];
      const sought = [WORDS, CARD, SSN, EMAIL, GITHUB_TOKEN, canary, ...keys].flatMap((value) => [
        value,
        Buffer.from(value).toString('hex'),
      ]);

      observed.collector.posts.length = 0;
      let last;
      const send = async () => {
        await overRest(org, client);
        await overGrpc(client);
        last = await client.post('/api/v1/verify', { prompt: SAID });
        expect(placesHolding(product, sought)).toEqual([]);
      };
      if (running.mode === 'serve') await send();
      else {
        // NATS keeps a record only until the audit service has taken it.
        await whileFrozen(product, 'audit', async () => {
          await send();
          expect(placesHolding(product, [last.requestId])).toContainEqual(expect.stringMatching(/^nats\//));
        });
      }

      const { id } = await org.recordOf(last);
      const sentTo = (kind) =>
        delivered
          .filter(({ path }) => path.startsWith(`/${kind}`))
          .map(({ text }) => text)
          .join();
      await eventually(() =>
        ['webhook', 'splunk_hec', 'otlp'].forEach((kind) => expect(sentTo(kind)).toContain(last.requestId)),
      );
      const exported = (await org.admin.get('/api/admin/audit-logs/export?format=ndjson')).text;
      expect(PROXY_ENDPOINTS.filter((action) => !exported.includes(`"action":"${action}"`))).toEqual([]);
      expect((await org.admin.get('/api/admin/approvals')).text).toContain(WORDS);

      const metrics = await observed.scrapeText(running.mode);
      expect([...sought, 'type="CREDIT_CARD"'].filter((value) => metrics.includes(value))).toEqual([
        'type="CREDIT_CARD"',
      ]);
      // Protobuf keeps a string's bytes as they are.
      const spans = () => Buffer.concat(observed.collector.posts.map(({ body }) => body)).toString('latin1');
      await eventually(() =>
        [id, last.requestId, 'process '].forEach((text) => expect(spans().includes(text)).toBe(true)),
      );

      for (const [place, text] of Object.entries({
        exported,
        spans: spans(),
        sinks: sentTo(''),
        database: await databaseText(product),
      })) {
        // The request id shows that the search sees what is there.
        const found = [...sought, last.requestId].filter((value) => text.includes(value));
        const around = text.slice(Math.max(0, text.indexOf(found[0]) - 80)).slice(0, 160);
        expect({ place, found, around }).toEqual({ place, found: [last.requestId], around });
      }
      expect(placesHolding(product, sought)).toEqual([]);
    });
  },
  { env: observed.env },
);
