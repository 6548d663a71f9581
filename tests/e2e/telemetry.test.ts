import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { SERVICE_NAMES } from '@sallyport/contracts/proto';
import { packageFile } from '@sallyport/platform/runtime';
import { Caller } from '../support/caller';
import { chunk, fails } from '../support/chat-scripts';
import { eventually } from '../support/eventually';
import { GrpcCaller } from '../support/grpc';
import { whileDead, whileFrozen } from '../support/mesh';
import { describeEachMode } from '../support/modes';
import { Observed, total } from '../support/observed';
import { CHAT, ProxyRig, request } from '../support/proxy';
import { alertQueries, dashboardQueries, missingFor } from '../support/queries';
import { CARD, HARMLESS, SSN } from '../support/samples';

const observed = new Observed({
  OTEL_EXPORTER_OTLP_PROTOCOL: 'http/json',
  OTEL_EXPORTER_OTLP_HEADERS: 'authorization=Bearer%20made-up',
  OTEL_RESOURCE_ATTRIBUTES: 'deployment.environment.name=test',
});
const { collector } = observed;
const AUDIO = { type: 'input_audio', input_audio: { data: 'AAAA', format: 'wav' } };

function newParent(flags = '01') {
  const [traceId, spanId] = [16, 8].map((length) => randomBytes(length).toString('hex'));
  return { traceId, spanId, headers: { traceparent: `00-${traceId}-${spanId}-${flags}` } };
}

/** Each distinct way from the root to a span, as `service kind name` with ` > ` between. */
function pathsOf(spans) {
  const pathOf = ({ resource, kind, name, parentSpanId }) => {
    const parent = spans.find(({ spanId }) => spanId === parentSpanId);
    return `${parent ? `${pathOf(parent)} > ` : ''}${resource['service.name']} ${kind} ${name}`;
  };
  return [...new Set(spans.map(pathOf))].sort();
}

const named = (spans, name) => spans.find((span) => span.name.startsWith(name));

describeEachMode(
  'telemetry',
  (running) => {
    const rig = new ProxyRig(running);
    const isMesh = running.mode === 'mesh';
    const scrape = () => observed.scrape(running.mode);
    const logLineOf = ({ requestId }) =>
      eventually(() => JSON.parse(running.product.output.split('\n').find((line) => line.includes(requestId))));
    /** Waits until each series has grown by its amount since `before`. */
    const expectGrowth = (before, rows) =>
      eventually(async () => {
        const after = await scrape();
        const grown = ([name, labels]) =>
          total(after, `sallyport_${name}`, labels) - (total(before, `sallyport_${name}`, labels) ?? 0);
        expect(rows.map((row) => [row[0], row[1], grown(row)])).toEqual(rows);
      });

    it('gives a proxied request one connected trace, under the span of its caller', async () => {
      await rig.addModel('mock/m');
      const parent = newParent();
      const answer = await rig.chat(`Charge ${CARD}.`, parent.headers);
      expect(answer.status).toBe(200);

      const [scan, evaluate] = ['Scanner/Scan', 'Policy/Evaluate'].map((name) => `sallyport.internal.v1.${name}`);
      const root = `${isMesh ? 'sallyport-gateway' : 'sallyport'} SERVER POST ${CHAT}`;
      const below = isMesh
        ? [
            `sallyport-gateway CLIENT ${scan}`,
            `sallyport-gateway CLIENT ${scan} > sallyport-scanner SERVER ${scan}`,
            `sallyport-gateway CLIENT ${evaluate}`,
            `sallyport-gateway CLIENT ${evaluate} > sallyport-policy SERVER ${evaluate}`,
            'sallyport-gateway CLIENT chat m',
            'sallyport-gateway PRODUCER publish sallyport.audit',
            'sallyport-gateway PRODUCER publish sallyport.audit > sallyport-audit CONSUMER process sallyport.audit',
          ]
        : [
            `sallyport INTERNAL ${scan}`,
            `sallyport INTERNAL ${evaluate}`,
            'sallyport CLIENT chat m',
            'sallyport PRODUCER publish audit',
            'sallyport PRODUCER publish audit > sallyport CONSUMER process audit',
          ];
      const spans = await eventually(async () => {
        const received = await collector.trace(parent.traceId);
        expect(pathsOf(received)).toEqual([root, ...below.map((path) => `${root} > ${path}`)].sort());
        return received;
      });

      const record = await rig.org.recordOf(answer);
      const [server, chat] = [named(spans, 'POST'), named(spans, 'chat')];
      expect(server).toMatchObject({
        parentSpanId: parent.spanId,
        attributes: { 'http.route': CHAT, 'http.response.status_code': 200, 'sallyport.request_id': answer.requestId },
        resource: { 'deployment.environment.name': 'test' },
      });
      expect(chat.attributes).toEqual({
        'gen_ai.operation.name': 'chat',
        'gen_ai.provider.name': 'openai_compatible',
        'gen_ai.request.model': 'm',
        'gen_ai.usage.input_tokens': 11,
        'gen_ai.usage.output_tokens': 7,
        'server.address': '127.0.0.1',
        'server.port': Number(new URL(rig.mock.url).port),
        'http.response.status_code': 200,
        'sallyport.result': 'ok',
      });
      expect(named(spans, 'publish').attributes).toMatchObject({
        'messaging.message.id': record.id,
        'sallyport.outcome': 'REDACT',
        'sallyport.finding_categories': ['financial'],
      });
      expect(spans.filter(({ hasFailed }) => hasFailed)).toEqual([]);
      expect(rig.mock.last.headers.traceparent).toBe(`00-${parent.traceId}-${chat.spanId}-01`);
      expect(await logLineOf(answer)).toMatchObject({ trace_id: parent.traceId, span_id: server.spanId, route: CHAT });
      expect(new Set(collector.posts.map(({ path, authorization }) => `${path} ${authorization}`))).toEqual(
        new Set(['/v1/traces Bearer made-up']),
      );
    });

    it('stores a traced record with the bytes whose hash the caller got', async () => {
      const answer = await rig.client.post('/api/v1/verify', { prompt: HARMLESS }, newParent().headers);
      expect(answer.text).toContain((await rig.org.recordOf(answer)).integrity_hash);
    });

    it('begins a trace where the header is missing or malformed, and sends none that its caller does not sample', async () => {
      const unsampled = newParent('00');
      await rig.org.recordOf(await rig.chat({}, unsampled.headers));
      expect(rig.mock.last.headers.traceparent).toMatch(new RegExp(`^00-${unsampled.traceId}-[\\da-f]{16}-00$`));

      for (const headers of [
        {},
        { traceparent: 'nonsense' },
        { traceparent: `00-${'0'.repeat(32)}-${'0'.repeat(16)}-01` },
      ]) {
        const { trace_id } = await logLineOf(await rig.chat({}, headers));
        expect(named(await collector.trace(trace_id, 'POST', 'process'), 'POST').parentSpanId).toBeUndefined();
      }
      expect(collector.spans.filter(({ traceId }) => traceId === unsampled.traceId)).toEqual([]);
    });

    it('traces the public gRPC service, and no probe', async () => {
      await rig.client.get('/ready');
      const parent = newParent();
      const grpc = new GrpcCaller(running.product.grpcAddress, 'sallyport/v1/guard.proto', 'sallyport.v1.Guard');
      const { requestId } = await grpc.call(
        'Verify',
        { prompt: HARMLESS },
        { authorization: rig.client.key, ...parent.headers },
      );
      grpc.close();
      const spans = await collector.trace(
        parent.traceId,
        'sallyport.v1.Guard',
        'sallyport.internal.v1.Scanner',
        'process',
      );
      expect(named(spans, 'sallyport.v1.Guard/Verify')).toMatchObject({
        kind: 'SERVER',
        parentSpanId: parent.spanId,
        attributes: { 'rpc.system.name': 'grpc', 'sallyport.request_id': requestId },
      });
      expect(await logLineOf({ requestId })).toMatchObject({ trace_id: parent.traceId, result: 'ok' });
      const roots = collector.spans.filter(({ parentSpanId }) => !parentSpanId).map(({ name }) => name);
      expect(roots.filter((name) => /ready|internal/.test(name))).toEqual([]);
    });

    it('follows a stream to its end', async () => {
      const before = await scrape();
      const parent = newParent();
      rig.mock.script = (call) => call.send(chunk({ role: 'assistant', content: 'Hello ' }));
      const answer = rig.chat({ stream: true }, parent.headers);
      await expectGrowth(before, [['open_streams', {}, 1]]);
      await rig.mock.last.end({ ...chunk({}, 'stop'), usage: { prompt_tokens: 5, completion_tokens: 3 } }, '[DONE]');
      await answer;
      await expectGrowth(before, [
        ['open_streams', {}, 0],
        ['provider_tokens_total', { type: 'output', model: 'unlisted' }, 3],
      ]);
      const { name, attributes } = named(await collector.trace(parent.traceId, 'POST', 'chat'), 'chat');
      expect(attributes).toMatchObject({ 'gen_ai.request.stream': true, 'gen_ai.usage.input_tokens': 5 });
      // The caller chose this model's name.
      expect([name, attributes['gen_ai.request.model']]).toEqual(['chat', undefined]);
    });

    it("shows a provider's failure and the fallback that served", async () => {
      const before = await scrape();
      await rig.addProvider('down', { script: fails(500) });
      await rig.addModel('mock/spare');
      await rig.addModel('down/first', { fallbacks: ['mock/spare'] });
      const parent = newParent();
      await rig.chat({ model: 'down/first' }, parent.headers);
      const spans = await collector.trace(parent.traceId, 'POST', 'chat first', 'chat spare');
      expect(spans.filter(({ hasFailed }) => hasFailed)).toMatchObject([
        { name: 'chat first', attributes: { 'error.type': 'failed', 'http.response.status_code': 500 } },
      ]);
      await expectGrowth(before, [
        ['provider_calls_total', { model: 'first', result: 'failed' }, 1],
        ['provider_calls_total', { model: 'spare', result: 'ok' }, 1],
      ]);
    });

    it('counts decisions and findings, with the types of an organization as one', async () => {
      await rig.org.admin.create('/api/admin/dlp-rules', {
        name: 'badge',
        rule_type: 'regex',
        pattern: 'BADGE-[0-9]{4}',
      });
      const before = await scrape();
      await rig.chat(`My SSN is ${SSN}, on BADGE-4417 and BADGE-9021.`);
      await rig.chat({ messages: [{ role: 'user', content: [AUDIO] }] });
      await rig.org.configure({ enforcement: 'monitor', engine: 'llm_only', llm_assist_model: 'mock/judge' });
      await rig.client.post('/api/v1/verify', { prompt: `My SSN is ${SSN}.` });
      await rig.client.post('/v1/decide', { tool_name: 'eval', args: {} });
      await expectGrowth(before, [
        ['decisions_total', { door: 'chat_completion', outcome: 'BLOCK' }, 1],
        ['decisions_total', {}, 4],
        ['http_requests_total', { method: 'POST', route: CHAT, status: '403' }, 1],
        ['http_request_duration_seconds_count', { route: CHAT }, 2],
        ['findings_total', { category: 'government_id', type: 'SSN', location: 'prompt' }, 2],
        ['findings_total', { type: 'custom' }, 2],
        ['uninspected_total', { door: 'chat_completion' }, 1],
        ['spared_total', { would_be: 'BLOCK' }, 1],
        ['degraded_total', { cause: 'llm_assist' }, 1],
        ['provider_calls_total', { result: 'ok' }, 2],
        ['call_duration_seconds_count', { callee: 'toolguard', method: 'Decide', result: 'ok' }, 1],
        ['audit_append_duration_seconds_count', { result: 'ok' }, 4],
      ]);
    });

    it('gains no series from the paths, ids and model names that callers choose', async () => {
      const send = async () => {
        const word = randomBytes(6).toString('hex');
        await rig.client.get(`/${word}?${word}`);
        await rig.org.admin.get(`/api/admin/keys/${word}`);
        await new Caller(rig.client.url, word).post(CHAT, request());
        await rig.org.recordOf(await rig.chat({ model: `mock/${word}`, user: word }));
        const own = (await scrape()).filter(({ name }) => /^sallyport_(http|provider|decisions)/.test(name));
        return own
          .filter(({ labels }) => labels.route !== '/ready')
          .map(({ name, labels }) => JSON.stringify([name, labels]));
      };
      const first = await send();
      expect(first).toContainEqual(expect.stringContaining('"route":"unmatched"'));
      expect(await send()).toEqual(first);
    });

    it('shows how far a failing sink lags', async () => {
      rig.mock.script = fails(500);
      const sink = await rig.org.admin.create('/api/admin/siem-sinks', {
        name: 'down',
        kind: 'webhook',
        url: rig.mock.url,
        secret: 'made-up',
      });
      await rig.client.post('/api/v1/verify', { prompt: HARMLESS });
      const lag = async () => {
        const samples = await scrape();
        return ['sinks_failing', 'sink_lag_records', 'sink_lag_seconds'].map((name) =>
          total(samples, `sallyport_${name}`),
        );
      };
      await eventually(async () => {
        const { lag_records } = (await rig.org.admin.get(`/api/admin/siem-sinks/${sink.id}`)).body.delivery;
        const [failing, records, seconds] = await lag();
        expect([failing, records, records > 0, seconds > 0]).toEqual([1, lag_records, true, true]);
      });
      await rig.org.admin.delete(`/api/admin/siem-sinks/${sink.id}`);
      expect(await lag()).toEqual([0, 0, 0]);
    });

    if (isMesh) {
      /** Whatever tests ran before, a request of each kind that has series of its own. */
      async function exercise() {
        const { product } = running;
        const verify = () => rig.client.post('/api/v1/verify', { prompt: `My SSN is ${SSN}.` });
        await rig.chat({ messages: [{ role: 'user', content: [AUDIO] }] });
        const grpc = new GrpcCaller(product.grpcAddress, 'sallyport/v1/guard.proto', 'sallyport.v1.Guard');
        await grpc.call('Verify', { prompt: HARMLESS }, { authorization: rig.client.key });
        grpc.close();
        await rig.org.configure({ enforcement: 'monitor' });
        await rig.org.recordOf(await verify());
        rig.mock.script = fails(500);
        await rig.chat();
        await whileDead(product, 'toolguard', () => rig.client.post('/v1/decide', { tool_name: 'eval', args: {} }));
        await whileFrozen(product, 'postgres', async () => {
          await eventually(async () => expect(total(await observed.scrapeGateway(), 'sallyport_config_stale')).toBe(1));
          await verify();
        });
      }

      it('exposes all that the dashboard and the alerts ask for, and just what the manual lists', async () => {
        await exercise();
        const samples = await eventually(async () => {
          const scraped = await scrape();
          expect(['sinks_failing', 'config_stale', 'ready'].map((name) => total(scraped, `sallyport_${name}`))).toEqual(
            [0, 0, 1],
          );
          return scraped;
        });
        for (const queries of [dashboardQueries(), alertQueries()]) {
          expect(queries.length).toBeGreaterThan(10);
          expect(queries.flatMap((query) => missingFor(query, samples))).toEqual([]);
        }
        const misspelt = {
          expr: 'sum by (dor) (rate(sallyport_decisions_total{outcome="BLOK"}[5m])) / sallyport_decision',
          template: '{{ $labels.outcome }}',
        };
        expect(missingFor(misspelt, samples)).toEqual([
          'sallyport_decisions_total{outcome="BLOK"}',
          'sallyport_decisions_total{dor}',
          'sallyport_decision',
          'by (outcome)',
        ]);

        const exposed = samples
          .filter(({ name }) => name.startsWith('sallyport_'))
          .map(({ name, labels: { component, le, ...labels } }) => [
            name.replace(/_(bucket|sum|count)$/, ''),
            Object.keys(labels).sort(),
          ]);
        const rows = readFileSync(packageFile('docs/telemetry.md'), 'utf8').matchAll(/^\| (`sallyport_.*?)\|(.*?)\|/gm);
        const wordsIn = (cell) => cell.match(/\w+/g) ?? [];
        const listed = [...rows].flatMap(([, names, labels]) =>
          wordsIn(names).map((name) => [name, wordsIn(labels).sort()]),
        );
        expect(Object.fromEntries(listed)).toEqual(Object.fromEntries(exposed));
      });

      it('shows the backlog while the audit service is frozen', async () => {
        const backlog = async () => {
          const samples = await observed.scrapeGateway();
          return ['messages', 'age_seconds'].map((name) =>
            Math.sign(total(samples, `sallyport_audit_backlog_${name}`)),
          );
        };
        await whileFrozen(running.product, 'audit', async () => {
          await rig.client.post('/api/v1/verify', { prompt: HARMLESS });
          await eventually(async () => expect(await backlog()).toEqual([1, 1]));
        });
        await eventually(async () => expect(await backlog()).toEqual([0, 0]));
      });
    }

    it('answers while the collector does not', async () => {
      collector.isSilent = true;
      try {
        const posts = collector.posts.length;
        await rig.chat();
        await eventually(() => expect(collector.posts.length).toBeGreaterThan(posts));
        expect((await rig.org.recordOf(await rig.chat())).outcome).toBe('ALLOW');
      } finally {
        collector.isSilent = false;
      }
    });

    it('serves the metrics of every process on ports of their own, and nothing else there', async () => {
      const memory = (await scrape()).filter(({ name }) => name === 'process_resident_memory_bytes');
      expect(memory.map(({ labels }) => labels.component)).toEqual(isMesh ? ['gateway', ...SERVICE_NAMES] : ['serve']);
      expect((await rig.client.get('/metrics')).status).toBe(404);
      expect((await fetch(`http://127.0.0.1:${observed.env.SALLYPORT_METRICS_PORT}/health`)).status).toBe(404);
    });
  },
  { env: observed.env },
);
