import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageFile } from '@sallyport/platform/runtime';
import { STARTER_RULES } from '@sallyport/policy/engine';
import { runCommand } from '../support/command';
import { describeMode } from '../support/modes';
import { CARD, EMAIL, HARMLESS, SSN } from '../support/samples';

const FILE = String.raw`settings:
  allow_list: [0042000000000000000017]
dlp_rules:
  - name: badge
    rule_type: regex
    pattern: '\bB-\d{4}\b'
  - name: own-ssn
    rule_type: regex
    target_rule_id: dlprule_platform_ssn-us
    pattern: S/\d{4}
policy_rules:
  - name: hide
    conditions:
      dlp_finding_types: [BADGE, SSN]
      except_group_ids: [security]
    action: REDACT
content_filters:
  - name: codenames
    filter_type: keyword_block
    scope: org
    priority: 1
    config:
      keywords: [heron]
`;

describeMode('policy as code', { mode: 'serve' }, (running) => {
  let org;
  const newOrg = async () => {
    org = await running.newOrg();
    await org.admin.create('/api/admin/groups', { name: 'security' });
  };
  beforeEach(newOrg);

  const policy = (args, input, env) =>
    runCommand(['policy', ...args], {
      input,
      env: { SALLYPORT_URL: running.product.url, SALLYPORT_KEY: org.admin.key, ...env },
    });
  const inForce = async () => (await org.admin.get(`${org.path}/policy`)).body;
  const verify = async (prompt) => (await org.admin.post('/api/v1/verify', { prompt })).body;
  const check = (text, input) => {
    const path = join(running.product.folder, 'policy.yaml');
    writeFileSync(path, text);
    return runCommand(['check', '--json', '--policy', path], { input });
  };

  it('shows what a file would change, applies it, and then has nothing to do', async () => {
    const before = await inForce();
    const diff = await policy(['diff', '-'], FILE);
    expect(diff).toMatchObject({ status: 3, stdout: expect.stringContaining('- policy_rules: starter-block-ssn\n') });
    expect(await inForce()).toEqual(before);

    expect(await policy(['apply', '-'], FILE)).toMatchObject({
      status: 0,
      stdout: diff.stdout.replace('to apply', 'applied'),
    });
    expect((await verify('B-1234 S/5678')).output).toBe('[BADGE] [SSN]');
    expect((await inForce()).settings.allow_list).toEqual(['0042000000000000000017']);
    const { length } = await org.records({ action: 'policy_rule_created' });
    expect(await policy(['apply', '-'], FILE)).toMatchObject({ status: 0, stdout: 'No changes.\n' });
    expect(await org.records({ action: 'policy_rule_created' })).toHaveLength(length);
  });

  it('exports a file that gives another organization the same policy', async () => {
    const path = join(running.product.folder, 'exported.yaml');
    await policy(['apply', '-'], FILE);
    expect(await policy(['export', path])).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('allowed values'),
    });
    expect(statSync(path).mode & 0o777).toBe(0o600);
    const first = await inForce();
    await newOrg();
    await policy(['apply', path]);
    expect(await inForce()).toEqual(first);
    expect((await policy(['export'])).stdout).toBe(readFileSync(path, 'utf8'));
  });

  it('changes a rule in place, and says how without showing a secret list', async () => {
    const rules = async () => (await org.admin.get(`${org.path}/policy-rules`)).body.rules;
    const text = FILE.replace('content_filters:', '  - { name: later, action: ALLOW }\ncontent_filters:');
    await policy(['apply', '-'], text);
    const before = await rules();
    const { stdout } = await policy(
      ['apply', '-'],
      text.replace('[heron]', '[egret, stork]').replace('[BADGE, SSN]', '[BADGE]'),
    );
    expect(stdout.split('\n')).toEqual([
      '~ policy_rules: hide',
      '    conditions.dlp_finding_types: ["BADGE","SSN"] -> ["BADGE"]',
      '~ content_filters: codenames',
      '    config.keywords: 2 added, 1 removed (values hidden)',
      '2 changes applied.',
      '',
    ]);
    expect(await rules()).toMatchObject(before.map(({ id, created_at }) => ({ id, created_at })));
    expect([(await verify('heron')).decision, (await verify('stork')).decision]).toEqual(['PASSED', 'BLOCKED']);
  });

  it('lets two rules of a file trade the built-in rules that they override', async () => {
    const apply = (...targets) =>
      org.admin.send('PUT', `${org.path}/policy`, {
        dlp_rules: targets.map((name, at) => ({
          name: `off-${at}`,
          rule_type: 'regex',
          enabled: false,
          target_rule_id: `dlprule_platform_${name}`,
        })),
      });
    await apply('ssn-us', 'npi-us');
    expect((await apply('npi-us', 'ssn-us')).body.changes).toHaveLength(2);
  });

  it.each([
    ['action: REDACT', 'action: HIDE', ':16: policy_rules[0].action must be one of'],
    ['    priority: 1', '\tpriority: 1', ':21: '],
    [
      '[BADGE, SSN]',
      '[BAGDE]',
      ':14: policy_rules[0].conditions.dlp_finding_types names an unknown finding type: BAGDE',
    ],
    ['S/', '(S/', ':10: dlp_rules[1].pattern is not valid'],
    ['name: own-ssn', 'name: badge', ':7: dlp_rules[1].name repeats'],
    ['[heron]', '[]', ':23: content_filters[0].config.keywords is required'],
  ])('names the line and changes nothing when %j becomes %j, as check does', async (from, to, problem) => {
    const before = await inForce();
    const text = FILE.replace(from, to);
    for (const ending of await Promise.all([policy(['apply', '-'], text), check(text, HARMLESS)]))
      expect(ending).toMatchObject({ status: 1, stdout: '', stderr: expect.stringContaining(problem) });
    expect(await inForce()).toEqual(before);
  });

  it('says what is missing or refused', async () => {
    const problemOf = async (...args) => (await policy(...args)).stderr;
    expect(await problemOf(['export'], '', { SALLYPORT_KEY: undefined })).toContain('set SALLYPORT_KEY');
    expect(await problemOf(['export'], '', { SALLYPORT_KEY: (await org.newKey()).key })).toContain('(403)');
    expect(await problemOf(['apply', '-'], '# nothing\n')).toContain('stdin:1: a policy file needs');
    expect(await problemOf(['apply', '-'], FILE.replace('[security]', '[nobody]'))).toMatch(
      /stdin:15: .*unknown group: nobody/,
    );
  });

  it('checks a text by a file, with no server', async () => {
    const { status, stdout } = await check(
      FILE.replace('name: badge', 'name: "0"\n    custom_entity_type: BADGE'),
      `B-1234 S/5678 ${SSN} heron`,
    );
    expect(status).toBe(40);
    expect(JSON.parse(stdout)).toMatchObject({
      rule: 'codenames',
      findings: [{ type: 'BADGE' }, { type: 'SSN' }, { type: 'KEYWORD' }],
    });
  });

  it.each([
    ['hipaa', { 'MRN: 00482913': 'REDACT', [EMAIL]: 'REDACT', 'Diagnosis: E11.9': 'LOG_ONLY' }, { [EMAIL]: 'REDACT' }],
    ['pci-dss', { [CARD]: 'BLOCK', 'CVV: 123': 'BLOCK', [EMAIL]: 'ALLOW' }, { [CARD]: 'REDACT', 'CVV: 123': 'BLOCK' }],
    [
      'gdpr',
      { [EMAIL]: 'REDACT', 'Diagnosis: E11.9': 'REQUIRE_APPROVAL' },
      { [EMAIL]: 'LOG_ONLY', 'Diagnosis: E11.9': 'REDACT' },
    ],
  ])('has a starting point for %s that only adds to the starter rules', async (name, prompts, responses) => {
    const { status, stdout } = await policy(['apply', packageFile(`deploy/policies/${name}.yaml`)]);
    expect([status, stdout.match(/^[-~].*/gm)]).toEqual([0, null]);
    expect((await inForce()).policy_rules.slice(0, STARTER_RULES.length)).toMatchObject(STARTER_RULES);

    const outcomeOf = async (body) => (await org.admin.post(`${org.path}/policy/simulate`, body)).body.outcome;
    for (const [prompt, action] of Object.entries({ ...prompts, [HARMLESS]: 'ALLOW', [SSN]: 'BLOCK' }))
      expect([prompt, await outcomeOf({ prompt })]).toEqual([prompt, action]);
    for (const [response, action] of Object.entries(responses))
      expect([response, await outcomeOf({ prompt: HARMLESS, response })]).toEqual([response, action]);
  });
});
