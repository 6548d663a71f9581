import type { BuiltInPreset } from './preset';

export const devops: BuiltInPreset = {
  name: 'devops',
  description: 'For build and operations agents: code hosts, registries and paging, and the shell with a warning.',
  policy: {
    version: 1,
    mode: 'enforce',
    tool_blocklist: ['eval', 'drop_database', 'delete_cluster'],
    block_egress: true,
    domain_allowlist: [
      'github.com',
      'api.github.com',
      'gitlab.com',
      'registry.npmjs.org',
      'pypi.org',
      'files.pythonhosted.org',
      'registry-1.docker.io',
      'ghcr.io',
      'hooks.slack.com',
      'api.pagerduty.com',
      'events.pagerduty.com',
      'api.datadoghq.com',
    ],
    pii_action: 'warn',
    capability_policy: {
      shell_exec: 'warn',
      network_send: 'warn',
      webhook_call: 'warn',
      email_send: 'warn',
      filesystem_read: 'allow',
      filesystem_write: 'allow',
      credential_access: 'warn',
      database_read: 'allow',
      database_write: 'warn',
    },
    default_action: 'warn',
  },
};
