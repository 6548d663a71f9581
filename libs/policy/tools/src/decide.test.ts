import { dataJson, loadToolGuard } from './';
import { decide } from './decide';

const run = (policy, args = {}, rest = {}) => decide({ tool_name: 'run', args: JSON.stringify(args), policy, ...rest });
const told = (...call) => {
  const { action, policy_id, reason, severity } = run(...call).data;
  return `${action} ${policy_id} ${reason} ${severity}`;
};
const lists = {
  block_egress: true,
  domain_allowlist: ['good.example', 'hooks.slack.com'],
  file_path_allowlist: ['/srv'],
};
const [url, path, note] = ['https://good.example', '/srv/a', 'ask desk@example.org'];
const PASSED = 'allow specific_policy specific_policy_passed low';

test.each([
  [{ tool_blocklist: ['RUN'] }, {}, 'block tool_blocklist tool_in_blocklist high'],
  [{ tool_blocklist: ['run_all', 'ru'] }, {}, 'warn default_action unknown_tool medium'],
  [lists, { url: 'http://localhost' }, 'block egress_control private_or_local_address high'],
  [lists, { url: 'https://bad.example', path: '.env' }, 'block domain_allowlist domain_not_allowed high'],
  [lists, { to: 'a@bad.example' }, 'warn egress_control email_destination_not_in_allowlist medium'],
  [lists, { url, path: '/srv/.env' }, 'block file_path_allowlist sensitive_path high'],
  [lists, { to: 'a@bad.example', path: '/a' }, 'block file_path_allowlist path_not_allowed medium'],
  [{ ...lists, pii_action: 'block' }, { url, note }, 'block pii_detection pii_detected_in_args high'],
  [{ ...lists, pii_action: 'warn' }, { url, note }, 'warn pii_detection pii_detected_in_args medium'],
  [{ ...lists, pii_action: 'block', pii_profiles: ['us'] }, { url, note }, PASSED],
  [lists, { url, note }, PASSED],
  [{ default_action: 'allow' }, {}, 'allow default_action unknown_tool low'],
  [{ default_action: 'block', pii_action: 'warn' }, { note }, 'block default_action unknown_tool high'],
  [{ ...lists, default_action: 'block' }, { path }, PASSED],
])('%j on %j: %s', (policy, args, expected) => expect(told(policy, args)).toBe(expected));

describe('capabilities', () => {
  const capability_policy = {
    look: 'allow',
    poke: 'warn',
    wipe: 'block',
    network_send: 'block',
    filesystem_write: 'block',
  };
  test.each([
    [['look'], {}, 'allow capability_policy capability_look low'],
    [['look', 'poke'], {}, 'warn capability_policy capability_poke medium'],
    [['constructor'], {}, 'warn capability_policy capability_constructor medium'],
    [['poke', 'Wipe'], { note }, 'block capability_policy capability_wipe high'],
    [['network_send'], {}, 'block capability_policy capability_network_send high'],
    [['network_send', 'poke'], { url }, PASSED],
    [['filesystem_write'], { path }, PASSED],
    [['network_send'], { path }, 'block capability_policy capability_network_send high'],
    [['filesystem_write'], { url }, 'block capability_policy capability_filesystem_write high'],
    [['network_send'], { url, to: 'a@bad.example' }, 'block capability_policy capability_network_send high'],
    [['wipe'], { url, path }, 'block capability_policy capability_wipe high'],
  ])('%j on %j: %s', (capabilities, args, expected) => {
    expect(told({ ...lists, capability_policy, pii_action: 'warn' }, args, { capabilities })).toBe(expected);
  });
});

test.each([
  ['enforce', ['allow', 'warn', 'block']],
  ['warn', ['allow', 'warn', 'warn']],
  ['shadow', ['allow', 'allow', 'allow']],
])('mode %s', (mode, actions) => {
  ['allow', 'warn', 'block'].forEach((original_action, index) => {
    const { data } = run({ default_action: original_action, mode: 'shadow' }, {}, { mode });
    expect(data).toMatchObject({ action: actions[index], original_action, mode });
  });
});

describe('what says where a call goes', () => {
  const policy = { ...lists, pii_action: 'block' };

  test('is masked, and is no reason to stop it', () => {
    const webhook = ['https://hooks.slack.com/services', 'T01AB2CD3EF', 'B04GH5IJ6KL', 'q7Lm2Xw9Rt4Vb8Nc3Zp6Hd1K'].join(
      '/',
    );
    const { data, found } = run(policy, { to: ['a@good.example', '+44 20 7946 0958'], url: webhook });
    expect([data.action, found]).toEqual(['allow', { EMAIL: 1, PHONE: 1, API_KEY: 1 }]);
    expect(run(policy, { url, text: `Use ${webhook}` }).data.action).toBe('block');
  });

  test('hides no other data', () => {
    expect(run(policy, { to: '536-22-8147 <a@good.example>' }).data.reason).toBe('pii_detected_in_args');
    expect(run(policy, { url: `${url}/?who=desk%40example.org` }).data.reason).toBe('pii_detected_in_args');
  });
});

test('version 2 gives a tool settings and capabilities of its own', () => {
  const tools = {
    run: {
      domain_allowlist: ['other.example'],
      capabilities: ['wipe'],
      capability_policy: { look: 'allow' },
      mode: 'warn',
    },
  };
  const policy = { version: 2, ...lists, capability_policy: { wipe: 'block' }, tools };
  expect(run(policy, { url }).data).toMatchObject({ reason: 'domain_not_allowed', action: 'warn' });
  expect(run(policy, { url: 'other.example' }, { capabilities: ['look'] }).data).toMatchObject({
    reason: 'capability_wipe',
    original_action: 'block',
    capabilities: ['look'],
  });
  expect(told(policy, { url }, { tool_name: 'toString' })).toBe(PASSED);
});

test('the response keeps the arguments as they were written', async () => {
  const guard = await loadToolGuard();
  const { data } = guard.decide({ tool_name: 'eval', args: '{"9":1234567890123456789,"1":"desk@example.org"}' });
  expect(dataJson(data)).toBe(
    '{"action":"block","reason":"tool_in_blocklist","policy_id":"tool_blocklist","severity":"high","tool_name":"eval",' +
      '"redacted_args":{"9":1234567890123456789,"1":"[EMAIL]"},"capabilities":[],"original_action":"block","mode":"enforce"}',
  );
});

test('blank arguments are none, and broken ones are refused', () => {
  expect(decide({ tool_name: 'run', args: ' ' }).data.redacted_args).toBe('{}');
  expect(() => decide({ tool_name: 'run', args: '{"url":' })).toThrow('args is not valid JSON');
});
