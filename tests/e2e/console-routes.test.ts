import { Caller } from '../support/caller';
import { fails } from '../support/chat-scripts';
import { eventually } from '../support/eventually';
import { describeMode } from '../support/modes';
import { ProxyRig } from '../support/proxy';
import { CARD, EMAIL, HARMLESS, INJECTION } from '../support/samples';

const SESSION = '/api/admin/session';

// As a mesh, since a session must hold on every gateway. The browser's tests run the one process.
describeMode("the console's routes", { mode: 'mesh', gateways: 2 }, (running) => {
  const rig = new ProxyRig(running);

  /** Signs in at the first gateway, and then sends as a browser would to the second. */
  async function signIn(caller) {
    const answer = await caller.post(SESSION);
    const cookie = answer.headers.get('set-cookie').split(';')[0];
    const browser = new Caller(running.product.urls[1]);
    const send = (method, path, body, headers = { 'sec-fetch-site': 'same-origin' }) =>
      browser.send(method, path, body, { cookie, ...headers });
    return { answer, send, status: async () => (await send('GET', SESSION)).status };
  }

  it('gives a cookie that holds no key, and that has the role of the key on the admin routes alone', async () => {
    const reviewer = await rig.org.newKey({ role: 'reviewer', name: 'desk' });
    const { answer, send } = await signIn(reviewer);
    expect(answer.headers.get('set-cookie')).toMatch(/; Max-Age=3600; Path=\/api; HttpOnly; SameSite=Strict$/);
    expect(answer.headers.get('set-cookie')).not.toContain(reviewer.key.slice(3));
    expect((await send('GET', SESSION)).body).toEqual({ ...answer.body, name: 'desk', role: 'reviewer' });
    expect((await send('GET', '/api/admin/approvals')).status).toBe(200);
    expect((await send('GET', '/api/admin/keys')).status).toBe(403);
    expect((await send('POST', '/api/v1/verify', { prompt: HARMLESS })).status).toBe(401);
    expect((await send('POST', SESSION)).status).toBe(403);
  });

  it('ends a session at sign-out, and leaves the others of its key', async () => {
    const [leaving, staying] = [await signIn(rig.client), await signIn(rig.client)];
    expect((await leaving.send('DELETE', SESSION)).headers.get('set-cookie')).toContain('=; Max-Age=0');
    expect([await leaving.status(), await staying.status()]).toEqual([401, 200]);
  });

  it('ends a session for good once its key is deleted, disabled or expired, or its user locked', async () => {
    const { admin } = rig.org;
    const user = await admin.create('/api/admin/users', { name: 'desk' });
    const keys = await Promise.all([{}, {}, {}, { user_id: user.id }].map((fields) => rig.org.newKey(fields)));
    const sessions = await Promise.all(keys.map(signIn));
    const statuses = () => Promise.all(sessions.map(({ status }) => status()));
    expect(await statuses()).toEqual([200, 200, 200, 200]);
    await admin.delete(`/api/admin/keys/${keys[0].id}`);
    await admin.patch(`/api/admin/keys/${keys[1].id}`, { active: false });
    await admin.patch(`/api/admin/keys/${keys[2].id}`, { expires_at: '2020-01-01' });
    await admin.patch(`/api/admin/users/${user.id}`, { status: 'locked' });
    expect(await statuses()).toEqual([401, 401, 401, 401]);
    await admin.patch(`/api/admin/keys/${keys[1].id}`, { active: true });
    expect(await sessions[1].status()).toBe(401);
  });

  it('refuses a change that another origin asks for', async () => {
    const { send } = await signIn(rig.org.admin);
    const add = async (name, headers) => (await send('POST', '/api/admin/groups', { name }, headers)).status;
    expect(await add('a', { 'sec-fetch-site': 'same-site' })).toBe(403);
    expect(await add('b', { origin: rig.mock.url })).toBe(403);
    expect(await add('c', {})).toBe(403);
    expect(await add('d', { origin: running.product.urls[1] })).toBe(201);
    expect((await rig.org.admin.get('/api/admin/groups')).body.total).toBe(1);
  });

  it("reports a model's failures, and counts them and each kind of latency by the hour", async () => {
    await rig.addModel('mock/m');
    rig.mock.script = fails(500);
    for (let count = 0; count < 5; count += 1) await rig.chat();
    await rig.client.post('/api/v1/verify', { prompt: HARMLESS });
    expect((await rig.org.admin.get('/api/admin/status')).body).toMatchObject({
      detector_models: 'off',
      providers: [{ name: 'mock', switched_off: false }],
      models: [{ model: 'mock/m', switched_off: false, failures: 5, resting: true }],
    });
    await eventually(async () => {
      const { hours } = (await rig.org.admin.get('/api/admin/audit-logs/counts')).body;
      const total = (name) => hours.flatMap((hour) => Object.values(hour[name])).reduce((sum, each) => sum + each, 0);
      expect(['model_failures', 'proxy_latency_ms', 'latency_ms'].map(total)).toEqual([5, 5, 1]);
    });
  });

  it('reports an unlisted model that it is asked about', async () => {
    rig.mock.script = fails(500);
    for (let count = 0; count < 5; count += 1) await rig.chat({ model: 'mock/other' });
    expect((await rig.org.admin.get('/api/admin/status?unlisted=mock/other,gone/m')).body.models).toEqual([
      { model: 'mock/other', switched_off: false, failures: 5, resting: true },
    ]);
  });

  it('simulates the text that the proxy would send, and names the rule that decides', async () => {
    const simulate = async (body) => (await rig.org.admin.post(`${rig.org.path}/policy/simulate`, body)).body;
    const conditions = { dlp_finding_types: ['EMAIL_ADDRESS'] };
    await rig.org.addRule({ conditions, action: 'REDACT', reversible: true });
    const prompt = `Charge ${CARD} and tell ${EMAIL}`;
    await rig.chat(prompt);
    expect(await simulate({ prompt, response: `Charged ${CARD} for [EMAIL_ADDRESS_1]` })).toMatchObject({
      redacted_prompt: rig.mock.last.body.messages[0].content,
      redacted_response: `Charged [REDACTED] for ${EMAIL}`,
    });
    const page = await simulate({ prompt: INJECTION, prompt_source: 'tool_result' });
    const decider = page.policy_rules_evaluated.find(({ rule_id }) => rule_id === page.decided_by);
    expect(decider.name).toBe('starter-cut-tool-injection');
  });

  it('tries a built-in preset on a tool call as the tool guard would, and leaves no record', async () => {
    const { admin, path } = rig.org;
    const { items } = (await admin.get('/api/admin/tool-presets/built-in')).body;
    expect(items.map(({ name }) => name)).toContain('finance');
    const call = { tool_name: 'read_file', args: { path: '/home/app/.env' }, policy_preset: 'finance' };
    const tried = await admin.post(`${path}/policy/simulate-tool`, call);
    const real = await rig.client.post('/v1/decide', call);
    expect(tried.body).toMatchObject({ action: 'block', reason: 'sensitive_path' });
    expect(real.body.data).toMatchObject(tried.body);
    await rig.org.recordOf(real);
    expect(await rig.org.records({ request_id: tried.requestId })).toEqual([]);
  });
});
