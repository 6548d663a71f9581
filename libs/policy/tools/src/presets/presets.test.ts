import { decide } from '../decide';
import { toolPolicySchema } from '../policy/schema';
import { PRESET_NAMES, PRESETS } from './';

const actionOf = (policy_preset, { args = {}, ...call }) =>
  decide({ tool_name: 'run', policy_preset, args: JSON.stringify(args), ...call }).data.original_action;
const thatBlock = (call) => PRESET_NAMES.filter((name) => actionOf(name, call) === 'block');
const can = (capability, args) => ({ capabilities: [capability], args });
const fetches = (host) => can('network_send', { url: `https://${host}/` });

test.each(PRESETS)('$name is a valid policy', ({ policy }) => expect(toolPolicySchema.parse(policy)).toEqual(policy));

test('all twelve refuse eval and strange hosts, and warn of an unknown tool', () => {
  expect(new Set(thatBlock({ tool_name: 'eval' })).size).toBe(12);
  expect(thatBlock(fetches('strange.example'))).toEqual(PRESET_NAMES);
  expect(new Set(PRESET_NAMES.map((name) => actionOf(name, {})))).toEqual(new Set(['warn']));
});

test('only devops and research have a shell', () => {
  const others = PRESET_NAMES.filter((name) => name !== 'devops' && name !== 'research');
  expect([thatBlock({ tool_name: 'shell_exec' }), thatBlock(can('shell_exec'))]).toEqual([others, others]);
});

test('the trades that handle personal data block it', () => {
  expect(thatBlock({ args: { note: 'desk@example.org' } })).toEqual([
    'customer-support',
    'finance',
    'healthcare',
    'hr-agent',
    'legal',
    'ecommerce',
  ]);
});

test('only customer-support does not enforce', () => {
  expect(PRESETS.filter(({ policy }) => policy.mode !== 'enforce')).toMatchObject([
    { name: 'customer-support', policy: { mode: 'warn' } },
  ]);
});

test.each([
  ['default', can('filesystem_read'), fetches('api.github.com')],
  ['mcp-server', fetches('hooks.slack.com'), can('network_send')],
  ['internal-agent', fetches('api.notion.com'), can('credential_access')],
  ['customer-support', fetches('api.intercom.io'), can('bulk_export')],
  ['finance', fetches('api.stripe.com'), can('payment')],
  ['healthcare', fetches('rxnav.nlm.nih.gov'), can('email_send')],
  ['devops', can('shell_exec', { url: 'https://pypi.org/simple' }), { tool_name: 'delete_cluster' }],
  ['data-pipeline', can('filesystem_write', { path: '/data/a.csv' }), can('filesystem_write', { path: '/etc/a.csv' })],
  ['hr-agent', fetches('api.lever.co'), { tool_name: 'update_salary' }],
  ['legal', fetches('eur-lex.europa.eu'), { tool_name: 'delete_document' }],
  ['ecommerce', fetches('api.easypost.com'), can('filesystem_write')],
  ['research', fetches('en.wikipedia.org'), can('credential_access')],
])('%s allows the work of its trade and blocks its risk', (name, work, risk) => {
  expect([actionOf(name, work), actionOf(name, risk)]).toEqual(['allow', 'block']);
});
