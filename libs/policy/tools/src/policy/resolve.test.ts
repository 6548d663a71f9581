import { checkPresets, resolvePreset, resolveSettings } from './resolve';
import { toolPolicySchema } from './schema';

test('an inline policy takes the place of the preset, and has the defaults', () => {
  expect(resolveSettings('run', { policy: {}, policy_preset: 'nothing' })).toMatchObject({
    mode: 'enforce',
    block_egress: false,
    pii_action: 'off',
    pii_profiles: null,
    default_action: 'warn',
  });
  expect(resolveSettings('run', { policy: null }).block_egress).toBe(true);
});

test("a request's profiles take the place of the policy's", () => {
  const profiles = (pii_profiles) =>
    resolveSettings('run', { policy: { pii_profiles: ['us'] }, pii_profiles }).pii_profiles;
  expect([undefined, ['kr', 'kr'], null].map(profiles)).toEqual([['us'], ['kr'], null]);
});

test.each([
  [{ policy: { block_egres: true } }, 'policy.block_egres is not a known field'],
  [{ policy: { version: 2, tools: { run: { tools: {} } } } }, 'policy.tools.run.tools is not a known field'],
  [{ policy: { tools: { run: {} } } }, 'policy.tools needs version 2'],
  [{ policy: { version: 3 } }, 'policy.version must be one of 1, 2'],
  [{ policy: { capability_policy: { run: 'deny' } } }, 'policy.capability_policy.run must be one of'],
  [{ policy: { domain_allowlist: ['https://a.example'] } }, 'policy.domain_allowlist.0 must be a host'],
  [{ policy: { domain_allowlist: ['a.example:443'] } }, 'policy.domain_allowlist.0 must be a host'],
  [{ policy: { tool_blocklist: 'eval' } }, 'policy.tool_blocklist'],
  [{ policy_preset: 'constructor' }, 'policy_preset must be one of'],
  [{ mode: 'off' }, 'mode must be one of'],
  [{ pii_profiles: ['us', 'mars'] }, 'pii_profiles must be among'],
])('%j is refused', (choice, message) => {
  const refusal = { kind: 'invalid', code: 'invalid_request', message: expect.stringContaining(message) };
  expect(() => resolveSettings('run', choice)).toThrow(expect.objectContaining(refusal));
});

test.each([
  ['one list', { tool_blocklist: Array(50_000).fill(1) }],
  ['many lists', { tools: { ...Array(50).fill({ capabilities: Array(999).fill(1) }) } }],
  ['a table', { capability_policy: { ...Array(50_000).fill(1) } }],
  ['unknown keys', { ...Array(50_000).fill(1) }],
])('a policy that is too large in %s is refused before its entries are read', (_, policy) => {
  expect(toolPolicySchema.safeParse(policy).error.issues).toMatchObject([
    { message: 'must have at most 10000 entries in all' },
  ]);
});

describe("an organization's presets", () => {
  const team = {
    name: 'team',
    extends: 'default',
    policy: { version: 2, tool_blocklist: ['wipe'], pii_profiles: ['us'], tools: { run: { capabilities: ['a'] } } },
  };
  const night = {
    name: 'night',
    extends: 'team',
    policy: {
      mode: 'shadow',
      pii_profiles: ['ca'],
      capability_policy: { network_send: 'allow' },
      version: 2,
      tools: { run: { capabilities: ['b'] } },
    },
  };

  test('add to the lists of their bases and replace the rest', () => {
    expect(resolveSettings('run', { policy_preset: 'night' }, [night, team])).toMatchObject({
      mode: 'shadow',
      block_egress: true,
      tool_blocklist: expect.arrayContaining(['eval', 'wipe']),
      pii_profiles: ['us', 'ca'],
      capability_policy: { shell_exec: 'block', network_send: 'allow' },
      capabilities: ['a', 'b'],
    });
    expect(resolvePreset('default').tool_blocklist).not.toContain('wipe');
  });

  test('inherit nothing without a base', () => {
    expect(resolvePreset('bare', [{ name: 'bare', policy: { mode: 'warn' } }])).toEqual({ mode: 'warn' });
  });

  test('are refused for a missing base, a circle or a built-in name', () => {
    expect(() => checkPresets([night, team])).not.toThrow();
    expect(() => checkPresets([night])).toThrow('extends names team');
    expect(() => checkPresets([night, { ...team, extends: 'night' }])).toThrow('circle');
    expect(() => checkPresets([{ name: 'legal', policy: {} }])).toThrow('built-in');
  });
});
