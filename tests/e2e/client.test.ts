import { SallyportClient } from '@sallyport/contracts/client';
import { describeMode } from '../support/modes';
import { CARD, EMAIL, HARMLESS, INJECTION, SSN } from '../support/samples';

describeMode('the typed client', { mode: 'serve' }, (running) => {
  let org, client;
  beforeEach(async () => {
    org = await running.newOrg();
    client = new SallyportClient(await org.newKey());
  });

  it('gives every decision of validate and verify as an answer', async () => {
    expect(await client.validate({ prompt: HARMLESS })).toMatchObject({ valid: true, action: 'pass' });
    expect(await client.validate({ prompt: INJECTION })).toMatchObject({ valid: false, action: 'block' });
    expect(await client.validateOutput({ output: `Use ${CARD}` })).toMatchObject({
      sanitizedOutput: 'Use [CREDIT_CARD]',
    });
    expect(await client.verify({ prompt: HARMLESS })).toMatchObject({ decision: 'PASSED', output: HARMLESS });
    expect(await client.verify({ prompt: `Use ${CARD}` })).toMatchObject({ output: 'Use [CREDIT_CARD]' });
    expect(await client.verify({ prompt: `SSN ${SSN}` })).toMatchObject({ decision: 'BLOCKED', output: '' });
  });

  it("takes the tool guard's answers out of their envelope", async () => {
    const scanned = await client.scan({ content: INJECTION });
    expect(scanned.score).toBeGreaterThanOrEqual(0.4);
    expect(await org.recordOf({ requestId: scanned.request_id })).toMatchObject({ action: 'scan' });
    expect(await client.decide({ tool_name: 'shell_exec' })).toMatchObject({ action: 'block' });
    const { redacted_result } = await client.redact({ result: { to: EMAIL, count: 2 } });
    expect(redacted_result).toEqual({ to: expect.not.stringContaining(EMAIL), count: 2 });
  });

  it('follows a held request to its approval', async () => {
    await org.addRule({ action: 'REQUIRE_APPROVAL', conditions: {} });
    const { decision, trace_id, approval_id } = await client.verify({ prompt: HARMLESS });
    expect(decision).toBe('PENDING_APPROVAL');
    expect(await client.approvalStatus({ trace_id })).toMatchObject({ approval_id, effective_status: 'PENDING' });
    await org.admin.post(`/api/admin/approvals/${approval_id}/approve`, {});
    expect(await client.approvalStatus({ approval_id })).toMatchObject({ effective_status: 'APPROVED' });
    expect(await client.verify({ prompt: HARMLESS }, { approvalId: approval_id })).toMatchObject({ output: HARMLESS });
  });

  it('gets the first answer again for a retry', async () => {
    const send = () => client.verify({ prompt: `SSN ${SSN}` }, { idempotencyKey: 'once' });
    const { trace_id } = await send();
    expect(await send()).toMatchObject({ decision: 'BLOCKED', trace_id });
  });

  it.each([
    ['validate', { prompt: 'x' }, 'not_found'],
    ['verify', { prompt: 'x' }, 'INVALID_API_KEY'],
    ['scan', { content: 'x' }, 'auth_invalid'],
  ])("throws %s's own refusal of a key", async (method, request, code) => {
    const stranger = new SallyportClient({ url: running.product.url, key: 'unknown' });
    const refusal = { kind: 'refused', status: 401, code, requestId: expect.any(String) };
    await expect(stranger[method](request)).rejects.toMatchObject(refusal);
  });

  it('names the field that was refused', async () => {
    await expect(client.decide({ tool_name: 7 })).rejects.toThrow(/tool_name.*422/);
  });
});
