import { readFileSync } from 'node:fs';
import { request } from 'undici';
import { findChromium, signIn } from '../support/browser';
import { ConsoleRig } from '../support/console-rig';
import { eventually } from '../support/eventually';
import { Running } from '../support/modes';
import { operatorOf } from '../support/org';
import { ProxyRig } from '../support/proxy';
import { CARD, EMAIL, HARMLESS } from '../support/samples';
import { describeUnlessMissing } from '../support/servers';

const MARKUP = '<img src=x onerror=alert(1)><b id=planted>bold</b>';
const PHONE = { width: 375, height: 720 };
const ALL_PAGES = [
  'Overview',
  'Audit',
  'Approvals',
  'Kill switch',
  'Policy',
  'Detection',
  'Playground',
  'Access',
  'API',
];

describeUnlessMissing(findChromium() ? [] : ['chromium'], 'the console in Chromium', () => {
  const running = new Running({ mode: 'serve' });
  const rig = new ProxyRig(running);
  const ui = new ConsoleRig(running);
  const shows = (text, within = ui.page) => within.getByText(text).first().waitFor();
  const fill = (label, text) => ui.page.getByLabel(label, { exact: true }).fill(text);
  const tab = (name) => ui.page.getByRole('tab', { name }).click();
  const pageNames = () => ui.page.getByRole('navigation', { name: 'Pages' }).getByRole('link').allInnerTexts();
  const holdEmails = () =>
    rig.org.addRule({ conditions: { dlp_finding_types: ['EMAIL_ADDRESS'] }, action: 'REQUIRE_APPROVAL' });
  const overflow = () =>
    ui.page.evaluate(
      "Math.max(...[...document.querySelectorAll('html, .table')].map((box) => box.scrollWidth - box.clientWidth))",
    );

  it('is served compressed, under a strict policy, and leaves other paths their JSON 404', async () => {
    const { url } = running.product;
    const page = await fetch(url);
    const policy = page.headers.get('content-security-policy');
    expect(policy).toMatch(/^default-src 'none'; script-src 'self'; style-src 'self';.*frame-ancestors 'none'/);
    expect(policy).not.toMatch(/unsafe|data:|\*/);
    expect(page.headers.get('cache-control')).toBe('no-cache');
    expect([page.headers.get('x-content-type-options'), page.headers.has('x-request-id')]).toEqual(['nosniff', true]);
    const missing = await fetch(`${url}/console/assets/gone.js`);
    expect(missing.headers.get('cache-control')).toBe('no-store');
    expect(await missing.json()).toMatchObject({ request_id: missing.headers.get('x-request-id') });
    const [script] = /\/console\/assets\/[\w-]+\.js/.exec(await page.text());
    for (const [accepted, encoding] of [
      ['gzip, br', 'br'],
      ['gzip, br;q=0', 'gzip'],
      ['', undefined],
    ]) {
      const { headers, body } = await request(url + script, { headers: { 'accept-encoding': accepted } });
      await body.arrayBuffer();
      expect([headers['content-encoding'], headers['cache-control']]).toEqual([
        encoding,
        expect.stringContaining('immutable'),
      ]);
    }
    for (const path of [
      '/policy',
      '/api/admin/nothing',
      '/console/assets/gone.js',
      '/console/assets/..%2F..%2Fsallyport.js',
    ]) {
      const { status, body } = await rig.client.get(path);
      expect([path, status, typeof body]).toEqual([path, 404, 'object']);
    }
  });

  it('signs in by keyboard with a pasted key, keeps it nowhere, and leads from no traffic to a chart and its records', async () => {
    const { page } = ui;
    const { key, url } = rig.org.admin;
    await page.goto(url);
    await fill('API key', 'wrong');
    await page.keyboard.press('Enter');
    expect(await ui.problemOf('API key')).toBe('The API key is not known');
    await ui.checkAccessibility();
    await fill('API key', ` "${key}"\u200b `);
    await page.keyboard.press('Enter');
    await shows(`curl ${url}/api/v1/verify`);
    await ui.checkAccessibility();
    const state = await page.context().storageState();
    expect(state.cookies).toMatchObject([{ httpOnly: true, sameSite: 'Strict' }]);
    expect(JSON.stringify(state) + (await page.content())).not.toContain(key);

    const redacted = await rig.chat(`Charge ${CARD}`);
    await Promise.all([redacted, await rig.chat()].map((answer) => rig.org.recordOf(answer)));
    await page.reload();
    const bar = page.getByRole('toolbar', { name: 'Findings over time' }).getByRole('link', { name: 'CREDIT_CARD 1' });
    await bar.waitFor();
    await ui.checkAccessibility();
    await ui.press('Use the dark theme');
    await ui.checkAccessibility();
    await bar.press('Enter');
    await shows('2 records, newest first');
    await page.goBack();
    await bar.locator('[data-series=CREDIT_CARD]').click();
    await shows('1 record, newest first');
    await shows('CREDIT_CARD', page.getByRole('table'));
    await page.goBack();
    await page.getByRole('link', { name: /^Requests 2/ }).click();
    await shows('2 records, newest first');
    await page.goBack();
    await page.getByRole('link', { name: /^Redacted 1 50%/ }).click();
    await shows('1 record, newest first');

    await ui.press('Sign out');
    await shows('Sign in to Sallyport');
    await page.context().addCookies(state.cookies);
    await page.reload();
    await shows('Sign in to Sallyport');
  });

  it('writes a rule, backtests it and sees it block, then promotes a shadow rule', async () => {
    const { page } = ui;
    const conditions = { dlp_finding_types: ['CREDIT_CARD'] };
    await rig.org.addRule({ name: 'Cards', action: 'BLOCK', mode: 'shadow', conditions });
    for (const text of [`Tell ${EMAIL}`, HARMLESS, CARD]) await rig.org.recordOf(await rig.chat(text));
    await ui.open(rig.org.admin, '/console/policy');
    await ui.checkAccessibility();
    ui.refusals.push(400, 409);
    await ui.press('New rule');
    await fill('Name', 'Cards');
    await fill('Least confidence', '70');
    await ui.choose('Finding types', 'EMAIL_ADDRESS');
    await fill('Message to the caller', 'No addresses, please');
    await ui.press('Run backtest');
    expect(await ui.problemOf('Least confidence')).toBe('Least confidence must be at most 1');
    await fill('Least confidence', '0.5');
    await shows('contains EMAIL_ADDRESS with a confidence of 50% or more, block the request.', ui.dialog);
    await ui.press('Run backtest');
    await shows('1 request would have had a stricter action');
    await shows('It matches 1 of 3 requests');
    await ui.press('Save rule');
    expect(await ui.problemOf('Name')).toBe('Name is taken by another policy rule');
    await ui.checkAccessibility();
    await fill('Name', 'Addresses');
    expect((await rig.chat(`Tell ${EMAIL}`)).status).toBe(200);
    await ui.finish('Save rule');
    expect(await rig.chat(`Tell ${EMAIL}`)).toMatchObject({
      status: 403,
      body: { error: { message: 'No addresses, please' } },
    });

    await ui.press('Promote Cards');
    await shows('In shadow it matched 1 request');
    await ui.finish('Enforce rule');
    expect((await rig.chat(CARD)).status).toBe(403);
    await page.getByRole('switch', { name: 'Cards is on' }).press('Space');
    await shows('Cards is off');
    expect((await rig.chat(CARD)).status).toBe(200);
  });

  it('shows what narrowing a rule to an unlisted model gives up, and keeps the lines of its description', async () => {
    const { page } = ui;
    const conditions = { dlp_finding_types: ['EMAIL_ADDRESS'] };
    await rig.org.addRule({ name: 'Mail', description: 'one\ntwo', action: 'BLOCK', conditions });
    await rig.org.recordOf(await rig.chat(EMAIL));
    await ui.open(rig.org.admin, '/console/policy');
    await ui.press('Edit Mail');
    expect(await page.getByRole('textbox', { name: 'Description' }).inputValue()).toBe('one\ntwo');
    await page
      .locator('.field', { hasText: /^Models/ })
      .getByRole('button')
      .click();
    await page.getByRole('searchbox', { name: 'type provider/model' }).fill('mock/costly');
    await page.getByRole('option', { name: 'mock/costly' }).click();
    await page.mouse.click(1, 1);
    await ui.press('Run backtest');
    await shows("1 request or more would lose this rule's present action");
    await ui.finish('Save rule');
    const messages = [{ role: 'user', content: EMAIL }];
    expect([(await rig.chat({ model: 'mock/costly', messages })).status, (await rig.chat(EMAIL)).status]).toEqual([
      403, 200,
    ]);
  });

  it("approves one held request and denies another on a phone, with a prompt's and a note's markup staying text", async () => {
    const { page } = ui;
    await holdEmails();
    const prompt = `🎉 ${MARKUP} for ${EMAIL}`;
    const denied = await rig.chat(`Mail ${EMAIL}`);
    const held = await rig.chat(prompt);
    await page.setViewportSize(PHONE);
    await ui.open(await rig.org.newKey({ role: 'reviewer', name: MARKUP }), '/console/approvals');
    const card = page.getByRole('region').filter({ hasText: 'bold' });
    expect(await card.locator('.marked').textContent()).toBe(prompt);
    expect(await card.locator('mark').allTextContents()).toEqual([EMAIL]);
    expect([await page.locator('#planted, img[src=x]').count(), await overflow()]).toEqual([0, 0]);
    await ui.checkAccessibility();
    await card.getByLabel('Note').fill(`Fine ${MARKUP}`);
    await card.getByRole('button', { name: 'Approve' }).dblclick();
    await shows('You approved this request.', card);
    await ui.press('Deny');
    await shows('You denied this request.');
    // The list may have been read between the two decisions.
    await eventually(async () => {
      for (const update of await page.getByRole('button', { name: 'Update the queue', disabled: false }).all())
        await update.click();
      expect(await page.getByText('No request is waiting').count()).toBe(1);
    });
    expect((await rig.chat(prompt, { 'x-approval-id': held.body.error.approval_id })).status).toBe(200);
    expect((await rig.client.get(`/api/v1/approvals/status?trace_id=${denied.body.error.trace_id}`)).body.status).toBe(
      'DENIED',
    );
    await page.getByRole('radio', { name: 'Approved' }).click();
    await shows(`Fine ${MARKUP}`);
    expect(await page.locator('#planted, img[src=x]').count()).toBe(0);
  });

  it('disables a provider in two clicks on a phone, sees the proxy refuse, and finds that record', async () => {
    const { page } = ui;
    await rig.addModel('mock/m');
    await page.setViewportSize(PHONE);
    await ui.open(rig.org.admin, '/console/kill-switch');
    await ui.press('Disable provider mock');
    await ui.checkAccessibility();
    await ui.finish('Disable now');
    await shows('Security event, just now');
    expect(await overflow()).toBe(0);
    await ui.checkAccessibility();
    const refused = await rig.chat();
    expect([refused.status, refused.body.error.code, rig.mock.calls.length]).toEqual([503, 'provider_unavailable', 0]);
    await ui.press('Enable provider mock');
    await ui.finish('Enable now');
    expect((await rig.chat()).status).toBe(200);

    await rig.org.recordOf(refused);
    await ui.press('Menu');
    await ui.goTo('Audit');
    await page.setViewportSize({ width: 1360, height: 900 });
    await ui.choose('Event', 'Kill switch disable');
    await page.reload();
    await shows('1 record, newest first');
    await page.getByRole('table').getByRole('link').click();
    await shows('security_event', ui.dialog);
    await ui.checkAccessibility();
    await page.keyboard.press('Escape');
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      page.getByRole('link', { name: 'Export CSV' }).click(),
    ]);
    expect(
      readFileSync(await download.path(), 'utf8')
        .trim()
        .split('\n'),
    ).toEqual([expect.anything(), expect.stringContaining('kill_switch_disable')]);
    await ui.press('Clear');
    await fill('Request ID', ` ${refused.requestId} `);
    await page.keyboard.press('Enter');
    await shows('Provider unavailable', page.getByRole('table'));
    await shows('1 record, newest first');
    await ui.press('Verify chain');
    await shows('The chain is intact.');
    await ui.checkAccessibility();
  });

  it('stops one unlisted model that has had traffic, and leaves the others', async () => {
    await rig.org.recordOf(await rig.chat({ model: 'mock/costly' }));
    await ui.open(rig.org.admin, '/console/kill-switch');
    await ui.press('Disable mock/costly');
    await ui.dialog.getByText('Cost runaway').click();
    ui.refusals.push(502);
    const held = new Promise((resolve) => void ui.page.route('**/disable', resolve, { times: 1 }));
    await ui.press('Disable now');
    const route = await held;
    await ui.page.keyboard.press('Escape');
    await route.fulfill({ status: 502, body: 'Bad Gateway' });
    await shows('status 502', ui.dialog);
    await ui.finish('Disable now');
    await shows('Cost runaway, just now');
    expect([(await rig.chat({ model: 'mock/costly' })).status, (await rig.chat()).status]).toEqual([503, 200]);
  });

  it('marks findings in the playground, with markup staying text, and judges a tool call', async () => {
    const { page } = ui;
    await ui.open(rig.org.admin, '/console/playground');
    await fill('Prompt', `${MARKUP} pays with ${CARD}`);
    await shows('starter-redact-sensitive');
    expect(await page.locator('mark').allTextContents()).toEqual([CARD]);
    expect(await page.getByRole('group', { name: 'What the model would get' }).textContent()).toBe(
      `${MARKUP} pays with [REDACTED-CREDIT_CARD]`,
    );
    expect(await page.locator('#planted, img[src=x]').count()).toBe(0);
    await ui.checkAccessibility();
    await page.getByRole('radio', { name: 'Tool call' }).click();
    await ui.press('Secret file');
    await shows('Sensitive path, high severity');
    await fill('Arguments, as JSON', '{"path": ');
    expect(await ui.problemOf('Arguments, as JSON')).toContain('are not JSON');
  });

  it('tests, saves and versions a pattern, overrides a built-in rule, and changes a setting', async () => {
    const { page } = ui;
    const found = async (prompt) =>
      (await rig.client.post('/api/v1/verify', { prompt })).body.detected_entities.map(({ type }) => type);
    await page.emulateMedia({ colorScheme: 'dark' });
    await ui.open(rig.org.admin, '/console/detection');
    ui.refusals.push(400);
    await ui.press('New rule');
    await fill('Name', 'case');
    await page.getByRole('textbox', { name: 'Pattern' }).fill('C-(\\d{4}');
    await ui.press('Create rule');
    await shows(/^Pattern is not valid/, ui.dialog.locator('.problem'));
    await page.getByRole('textbox', { name: 'Pattern' }).fill('C-\\d{4}');
    await fill('Test text', '🎉 see C-1234.');
    expect(await page.locator('mark').textContent()).toBe('C-1234');
    await ui.checkAccessibility();
    await ui.finish('Create rule');
    await ui.press('Edit case');
    await page.getByRole('textbox', { name: 'Pattern' }).fill('C-\\d{5}');
    await fill('Reason for this change', 'Longer now');
    await ui.finish('Save');
    await ui.press('Version 2: history of case');
    await shows('Longer now', ui.dialog);
    await ui.finish('Close');

    expect(await found(`C-12345 ${CARD}`)).toEqual(['CASE', 'CREDIT_CARD']);
    await tab('Built-in rules');
    await page.getByRole('searchbox').fill('credit-card-luhn');
    await ui.press('Override credit-card-luhn');
    await page.getByRole('textbox', { name: 'Pattern in its place' }).fill('K-\\d{3}');
    await ui.finish('Create override');
    expect([await found(CARD), await found('K-123')]).toEqual([[], ['CREDIT_CARD']]);

    await tab('Content filters');
    await ui.press('New filter');
    await fill('Name', 'Embargo');
    await fill('Keywords', 'nightjar\n');
    await ui.finish('Create filter');
    expect((await rig.chat('About Nightjar')).status).toBe(403);

    await tab('Tool presets');
    await ui.press('New preset');
    await fill('Name', 'desk');
    await fill('Blocked tools', 'refund');
    await ui.finish('Create preset');
    expect((await rig.client.post('/v1/decide', { tool_name: 'refund', policy_preset: 'desk' })).body.data.action).toBe(
      'block',
    );

    await tab('Settings');
    await page.getByText('Rules are only recorded.').click();
    await ui.press('Save enforcement');
    await shows('Monitor mode.');
    expect((await rig.chat('About Nightjar')).status).toBe(200);

    const { admin, path } = rig.org;
    await fill('Allow list', 'mine');
    await admin.patch(`${path}/dlp-config`, { allow_list: ['theirs'] });
    await ui.press('Save lists');
    await eventually(async () => expect(await page.getByLabel('Allow list').inputValue()).toBe('mine\ntheirs'));
    await eventually(async () =>
      expect((await admin.get(`${path}/dlp-config`)).body.allow_list).toEqual(['mine', 'theirs']),
    );
    await fill('Days to keep records', '1.000');
    await ui.press('Save audit retention');
    expect(await ui.problemOf('Days to keep records')).toContain('write 1000 or 1');
    await fill('Days to keep records', '1000');
    await ui.press('Save audit retention');
    await ui.finish('Remove older records');
    expect((await admin.get(`${path}/audit-retention`)).body.days).toBe(1000);
    await ui.checkAccessibility();
  });

  it('shows a new key once, and returns to the sign-in when the key in use is revoked', async () => {
    const { page } = ui;
    const admin = await rig.org.newKey({ role: 'admin' });
    await ui.open(admin, '/console/access');
    await ui.press('New key');
    await fill('Name', MARKUP);
    ui.refusals.push(400);
    await page.getByLabel('Expires').press('2');
    await ui.press('Create key');
    expect(await ui.problemOf('Expires')).toMatch(/^Expires must be a date or time/);
    await fill('Expires', '2099-01-31T09:00');
    await ui.press('Create key');
    const key = await page.getByRole('group', { name: 'The new key' }).innerText();
    expect((await rig.client.get('/api/admin/me', { authorization: `Bearer ${key}` })).body.name).toBe(MARKUP);
    await ui.finish('I have saved it');
    await shows(MARKUP, page.getByRole('table'));
    expect(await page.content()).not.toContain(key);
    await ui.checkAccessibility();
    await ui.press(`Delete ${MARKUP}`);
    await ui.finish('Delete key');
    expect((await rig.client.get('/api/admin/me', { authorization: `Bearer ${key}` })).status).toBe(401);

    await rig.org.admin.delete(`/api/admin/keys/${admin.id}`);
    // Not by a click, since a background refresh may already have ended the page.
    await page.evaluate("history.pushState(null, '', '/console/policy')");
    await shows('You were signed out');
    expect(await page.locator('.shell').count()).toBe(0);
  });

  it('adds a group, user, agent, provider, model and sink through their forms', async () => {
    const { page } = ui;
    const add = async (noun, texts, choices = {}) => {
      await ui.press(`New ${noun}`);
      for (const [label, text] of Object.entries(texts)) await fill(label, text);
      for (const [label, option] of Object.entries(choices)) await ui.choose(label, option);
      await ui.finish(`Create ${noun}`);
      return (await rig.org.admin.get(`/api/admin/${noun === 'sink' ? 'siem-sink' : noun}s`)).body.items.at(-1);
    };
    await ui.open(rig.org.admin, '/console/access?tab=groups');
    const group = await add('group', { Name: 'Desk' });
    await tab('Users');
    expect(await add('user', { Name: 'On call', Email: ` ${EMAIL} ` }, { Groups: 'Desk' })).toMatchObject({
      email: EMAIL,
      group_ids: [group.id],
    });
    await tab('Agents');
    const agent = await add('agent', { Name: 'bot', 'Allowed tools': 'a\n b \n', 'Requests a month': '10,000' });
    expect(agent).toMatchObject({ allowed_tools: ['a', 'b'], monthly_request_cap: 10_000 });
    await ui.press('Edit bot');
    await fill('Allowed tools', '');
    await ui.finish('Save');
    expect((await rig.org.admin.get(`/api/admin/agents/${agent.id}`)).body.allowed_tools).toEqual([]);
    await tab('Providers');
    await add('provider', { Name: 'second', 'Base URL': `${rig.mock.url}/v1`, 'API key': 'made-up' });
    await add('model', { 'Model ID': 'small' }, { Provider: 'second' });
    await ui.press('Edit second');
    await page.getByText('Serve models that are not listed').click();
    await ui.finish('Save');
    expect([
      (await rig.chat({ model: 'second/other' })).status,
      (await rig.chat({ model: 'second/small' })).status,
    ]).toEqual([404, 200]);
    expect(rig.mock.last.headers.authorization).toBe('Bearer made-up');
    await tab('SIEM sinks');
    expect(await add('sink', { Name: 'soc', URL: rig.mock.url })).toMatchObject({ kind: 'webhook', enabled: true });
    await ui.press('Delete soc');
    await ui.finish('Delete sink');
    await shows('No sinks yet');
  });

  it('shows each role only what it may use', async () => {
    const { page } = ui;
    const switchTo = async ({ key }) => {
      await ui.press('Sign out');
      await signIn(page, key);
    };
    await ui.open(rig.client);
    await page.getByRole('searchbox').fill('post /api/v1/verify');
    await page.getByText('/api/v1/verify', { exact: true }).click();
    await shows('Decide, and store nothing.');
    expect(await pageNames()).toEqual(['API']);
    await ui.checkAccessibility();

    await rig.org.recordOf(await rig.chat(CARD));
    await switchTo(await rig.org.newKey({ role: 'reviewer' }));
    expect(await pageNames()).toEqual(['Overview', 'Audit', 'Approvals', 'API']);
    for (const title of ['Overview', 'Approvals', 'Audit']) await ui.goTo(title);
    await page.getByRole('table').getByRole('link').first().click();
    await shows('Integrity hash');
    await page.goto(`${rig.client.url}/console/access`);
    await shows('This page needs the role admin');

    for (const [caller, tabs] of [
      [rig.org.admin, 0],
      [operatorOf(running.product), 1],
    ]) {
      await switchTo(caller);
      await page.getByRole('tab', { name: 'Keys' }).waitFor();
      expect([await pageNames(), await page.getByRole('tab', { name: 'Organizations' }).count()]).toEqual([
        ALL_PAGES,
        tabs,
      ]);
    }
  });

  it("refuses the form of a page on another port, to which the browser does send the session's cookie", async () => {
    await ui.open(rig.org.admin, '/console/api');
    const target = `${rig.client.url}/api/admin/kill-switch/providers/mock/disable`;
    const form = `<form method="post" enctype="text/plain" action="${target}"><button name='{"reason":"other","x":"' value='"}'>Go</button></form>`;
    rig.mock.script = ({ response }) => response.writeHead(200, { 'content-type': 'text/html' }).end(form);
    const other = await ui.page.context().newPage();
    await other.goto(rig.mock.url);
    await ui.press('Go', other);
    await shows('a session takes no request from another site', other);
    expect(
      (await rig.org.admin.get('/api/admin/kill-switch/providers/mock')).body.unlisted_models.kill_switch_active,
    ).toBe(false);
  });

  it('says when a list cannot be read, and reads it at the next try', async () => {
    await ui.open(rig.org.admin, '/console/api');
    ui.refusals.push(502);
    // As a proxy in front of a gateway that is down would answer.
    await ui.page.route('**/policy-rules', (route) => route.fulfill({ status: 502, body: 'Bad Gateway' }), {
      times: 1,
    });
    await ui.goTo('Policy');
    await shows("The gateway's answer could not be read (status 502)");
    await ui.press('Try again');
    await shows('starter-block-injection');
    expect(await ui.page.getByRole('alert').count()).toBe(0);
    await ui.page.route('**/agents', (route) => route.fulfill({ status: 502, body: 'Bad Gateway' }));
    await ui.page.reload();
    await ui.press('New rule');
    await shows('could not be read: the list agents', ui.dialog);
  });

  it('does not act for the organization that another window has signed in to', async () => {
    const operator = operatorOf(running.product);
    await ui.open(rig.org.admin, '/console/access?tab=groups');
    await ui.press('New group');
    await fill('Name', 'Astray');
    ui.refusals.push(409);
    await ui.page
      .context()
      .request.post(`${operator.url}/api/admin/session`, { headers: { 'x-api-key': operator.key } });
    await ui.page.keyboard.press('Enter');
    await shows('Another window has signed in. This one is now');
    expect((await operator.get('/api/admin/groups')).body.items).toEqual([]);
  });
});
