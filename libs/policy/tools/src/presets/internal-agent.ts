import type { BuiltInPreset } from './preset';

export const internalAgent: BuiltInPreset = {
  name: 'internal-agent',
  description: 'For a staff assistant that works in chat, documents and trackers.',
  policy: {
    version: 1,
    mode: 'enforce',
    tool_blocklist: ['eval', 'exec', 'shell_exec'],
    block_egress: true,
    domain_allowlist: [
      'slack.com',
      'hooks.slack.com',
      'api.github.com',
      'api.notion.com',
      'api.linear.app',
      'api.atlassian.com',
      'graph.microsoft.com',
    ],
    pii_action: 'warn',
    capability_policy: {
      shell_exec: 'block',
      network_send: 'warn',
      webhook_call: 'warn',
      email_send: 'warn',
      filesystem_read: 'allow',
      filesystem_write: 'warn',
      credential_access: 'block',
      database_read: 'allow',
      database_write: 'warn',
      bulk_export: 'warn',
    },
    default_action: 'warn',
  },
};
