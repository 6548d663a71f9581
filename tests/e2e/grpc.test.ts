import { dirname, join } from 'node:path';
import { packageFile } from '@sallyport/platform/runtime';
import { protoPath as healthProto } from 'grpc-health-check';
import { runScript } from '../support/command';
import { eventually } from '../support/eventually';
import { GrpcCaller } from '../support/grpc';
import { describeEachMode } from '../support/modes';
import { CARD, HARMLESS, INJECTION } from '../support/samples';

const GUARD = 'sallyport.v1.Guard';
const REFLECTION_PROTO = join(
  dirname(require.resolve('@grpc/reflection/package.json')),
  'build/proto/grpc/reflection/v1/reflection.proto',
);

describeEachMode(
  'the Guard service',
  (running) => {
    let org;
    const opened = [];
    const open = (proto, service) =>
      opened[opened.push(new GrpcCaller(running.product.grpcAddress, proto, service)) - 1];
    let guard;
    beforeAll(async () => {
      org = await running.newOrg();
      guard = open('sallyport/v1/guard.proto', GUARD);
    });
    afterAll(() => opened.forEach((caller) => caller.close()));

    const call = (method, request, headers = {}) =>
      guard.call(method, request, { authorization: `Bearer ${org.admin.key}`, ...headers });

    it.each([HARMLESS, `東京 ${CARD}`, `\ufeffCard ${CARD}`, INJECTION, ''])(
      'verifies %j as REST does',
      async (prompt) => {
        const { body } = await org.admin.post('/api/v1/verify', { prompt });
        expect(await call('Verify', { prompt })).toMatchObject({
          code: 'OK',
          reply: { decision: body.decision, output: body.output, detectedEntities: body.detected_entities },
        });
      },
    );

    it('leaves a record under a request id of its own making', async () => {
      const context = { fields: { card: { stringValue: CARD }, tries: { numberValue: 2 } } };
      const answer = await call('Verify', { prompt: HARMLESS, context }, { 'x-request-id': 'mine' });
      expect(answer.requestId).toMatch(/^req_/);
      expect(await org.recordOf(answer)).toMatchObject({
        action: 'verify',
        integrity_hash: answer.reply.integrityHash,
        context: { card: '[CREDIT_CARD]', tries: 2 },
      });
    });

    it('validates a prompt with its attachments', async () => {
      const { reply } = await call('Validate', {
        prompt: `Pay with ${CARD}`,
        attachmentsText: [{ text: INJECTION }],
        opts: { returnSanitized: true, debug: true },
      });
      expect(reply).toMatchObject({
        valid: false,
        action: 'block',
        sanitizedPrompt: 'Pay with [CREDIT_CARD]',
        sanitizedAttachments: [{ text: '' }],
        coverage: { attachmentsSeen: 1, perSource: [{ action: 'sanitize' }, { action: 'block' }] },
        debug: { fields: { findings: expect.anything() } },
      });
    });

    it('tells an empty list of tools from no list', async () => {
      const judge = async (terms) => (await call('ValidateOutput', { output: '{"tool": "a"}', expect: terms })).reply;
      expect((await judge({})).action).toBe('pass');
      expect(await judge({ allowedTools: { names: [] } })).toMatchObject({
        action: 'block',
        findings: { toolViolations: [{ tool: 'a', reason: 'tool_not_allowed' }] },
      });
    });

    it('gives each refusal its status', async () => {
      const deep = Array.from({ length: 9 }).reduce((inner) => ({ fields: { a: { structValue: inner } } }), {});
      const answers = [
        await guard.call('Verify', { prompt: HARMLESS }),
        await call('Verify', { prompt: HARMLESS }, { authorization: 'Bearer unknown' }),
        await call('Verify', {}),
        await call('ValidateOutput', { output: 'a', canaryPolicy: 'shrug' }),
        await call('Verify', { prompt: HARMLESS, context: deep }),
        await call('Verify', { prompt: 'a'.repeat(3001) }),
        await call('Verify', { prompt: HARMLESS, agentId: 'a'.repeat(20_000) }),
      ];
      expect(answers.map(({ code }) => code)).toEqual([
        ...Array(2).fill('UNAUTHENTICATED'),
        ...Array(3).fill('INVALID_ARGUMENT'),
        ...Array(2).fill('RESOURCE_EXHAUSTED'),
      ]);
      expect(answers[2].details).toBe('prompt is required');
    });

    it('reports its health without a key', async () => {
      const health = open(healthProto, 'grpc.health.v1.Health');
      for (const service of ['', GUARD]) {
        await eventually(async () => expect((await health.call('Check', { service })).reply.status).toBe('SERVING'));
      }
      expect((await health.call('Check', { service: 'unknown' })).code).toBe('NOT_FOUND');
    });

    it('describes itself by reflection, and no internal service', async () => {
      const { client, methods } = open(REFLECTION_PROTO, 'grpc.reflection.v1.ServerReflection');
      const { path, requestSerialize, responseDeserialize } = methods.ServerReflectionInfo;
      const stream = client.makeBidiStreamRequest(path, requestSerialize, responseDeserialize);
      stream.write({ listServices: '*' });
      stream.end({ fileContainingSymbol: GUARD });
      const [list, file] = await stream.toArray();
      expect(list.listServicesResponse.service.map(({ name }) => name).sort()).toEqual([
        'grpc.health.v1.Health',
        GUARD,
      ]);
      expect(Buffer.concat(file.fileDescriptorResponse.fileDescriptorProto).toString()).toContain('ValidateOutput');
    });

    it('serves the example client', async () => {
      const run = (key) =>
        runScript(packageFile('docs/examples/grpc-client.mjs'), [`Pay with ${CARD}`, running.product.grpcAddress], {
          env: { SALLYPORT_KEY: key },
        });
      const [known, unknown] = await Promise.all([run(org.admin.key), run('unknown')]);
      expect(JSON.parse(known.stdout)).toMatchObject({ decision: 'MODIFIED', output: 'Pay with [CREDIT_CARD]' });
      expect(unknown).toEqual({ status: 1, stdout: '', stderr: expect.stringContaining('UNAUTHENTICATED') });
    });
  },
  { env: { SALLYPORT_MAX_BODY_BYTES: '20000', SALLYPORT_MAX_TEXT_BYTES: '3000', SALLYPORT_MAX_JSON_DEPTH: '8' } },
);
