// A made-up organization, as a company might set one up. Every provider and sink is a mock on loopback.
import type { Caller } from '../support/caller';
import { fails, says } from '../support/chat-scripts';
import { MockProvider } from '../support/mock-provider';
import type { Org } from '../support/org';

export interface Showcase {
  readonly apps: Readonly<Record<'support' | 'coding' | 'search' | 'finance', Caller>>;
  readonly mocks: readonly MockProvider[];
}

const MODELS = {
  'self-hosted': { 'llama-3.3-70b': [] },
  anthropic: { 'claude-sonnet-4-5': [], 'claude-haiku-4-5': ['self-hosted/llama-3.3-70b'] },
  openai: {
    'gpt-4.1': ['anthropic/claude-sonnet-4-5'],
    'gpt-4.1-mini': ['anthropic/claude-haiku-4-5', 'self-hosted/llama-3.3-70b'],
  },
};

async function addDetection({ admin }: Org): Promise<void> {
  const pattern = {
    rule_type: 'regex',
    name: 'customer-account',
    description: 'Account numbers in the billing system',
  };
  const { id } = await admin.create('/api/admin/dlp-rules', { ...pattern, pattern: 'ACC-\\d{6}' });
  await admin.patch(`/api/admin/dlp-rules/${id}`, {
    pattern: '\\bACC-\\d{6,8}\\b',
    reason: 'New accounts have eight digits',
  });
  await admin.create('/api/admin/dlp-rules', {
    rule_type: 'regex',
    name: 'deal-code',
    description: 'Unannounced acquisitions',
    pattern: '(?i)\\bproject (heron|kestrel)\\b',
  });
  await admin.create('/api/admin/content-filters', {
    name: 'Embargoed products',
    filter_type: 'keyword_block',
    scope: 'org',
    priority: 10,
    config: { keywords: ['Nightjar', 'Osprey 2'] },
  });
  await admin.create('/api/admin/tool-presets', {
    name: 'support-desk',
    extends: 'customer-support',
    policy: { domain_allowlist: ['*.example.com'], mode: 'enforce' },
  });
}

async function addRules(org: Org, finance: string): Promise<void> {
  const finding = (type: string, more = {}) => ({
    dlp_finding_types: [type],
    dlp_locations: ['prompt' as const],
    ...more,
  });
  await org.addRule({ name: 'Review talk of deals', action: 'REQUIRE_APPROVAL', conditions: finding('DEAL_CODE') });
  await org.addRule({
    name: 'Keep accounts in house',
    action: 'ROUTE_TO',
    route_to: 'self-hosted/llama-3.3-70b',
    conditions: finding('CUSTOMER_ACCOUNT'),
  });
  await org.addRule({ name: 'Flag addresses of servers', action: 'LOG_ONLY', conditions: finding('IP_ADDRESS') });
  await org.addRule({
    name: 'No cards outside Finance',
    action: 'BLOCK',
    mode: 'shadow',
    conditions: finding('CREDIT_CARD', { except_group_ids: [finance] }),
  });
  await org.addRule({
    name: 'Mask email for vendors',
    action: 'REDACT',
    mode: 'shadow',
    reversible: true,
    conditions: finding('EMAIL_ADDRESS', { providers: ['openai', 'anthropic'] }),
  });
}

export async function setUpShowcase(org: Org): Promise<Showcase> {
  const { admin } = org;
  const [provider, sink] = await Promise.all([
    MockProvider.start(says('Here is a draft.')),
    MockProvider.start(fails(200)),
  ]);
  sink.keepsCalls = false;
  for (const [name, models] of Object.entries(MODELS)) {
    await admin.create('/api/admin/providers', { name, kind: 'openai_compatible', base_url: `${provider.url}/v1` });
    for (const [model_id, fallbacks] of Object.entries(models))
      await admin.create('/api/admin/models', { provider: name, model_id, fallbacks });
  }
  await admin.create('/api/admin/siem-sinks', { name: 'SOC webhook', kind: 'webhook', url: sink.url });

  const group = async (name: string): Promise<string> => (await admin.create('/api/admin/groups', { name })).id;
  const [support, engineering, finance] = [await group('Support'), await group('Engineering'), await group('Finance')];
  const agent = await admin.create('/api/admin/agents', {
    name: 'coding-agent',
    allowed_tools: ['read_file', 'write_file', 'run_tests'],
  });
  const onCall = await admin.create('/api/admin/users', { name: 'Security on call', email: 'soc@example.com' });
  await org.newKey({ name: 'on-call-reviewer', role: 'reviewer', user_id: onCall.id });
  await addDetection(org);
  await addRules(org, finance);
  const apps = {
    support: await org.newKey({ name: 'support-assistant', group_ids: [support], rate_limit_per_minute: 1200 }),
    coding: await org.newKey({ name: 'coding-agent', group_ids: [engineering], agent_id: agent.id }),
    search: await org.newKey({ name: 'docs-search', monthly_quota: 500_000 }),
    finance: await org.newKey({ name: 'finance-copilot', group_ids: [finance] }),
  };
  return { apps, mocks: [provider, sink] };
}
