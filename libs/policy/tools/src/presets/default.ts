import type { BuiltInPreset } from './preset';

export const defaultPreset: BuiltInPreset = {
  name: 'default',
  description: 'A cautious start: no shell, no outside host, and a warning for personal data.',
  policy: {
    version: 1,
    mode: 'enforce',
    tool_blocklist: ['eval', 'exec', 'shell_exec'],
    block_egress: true,
    domain_allowlist: [],
    pii_action: 'warn',
    capability_policy: {
      shell_exec: 'block',
      network_send: 'warn',
      webhook_call: 'warn',
      email_send: 'warn',
      filesystem_read: 'allow',
      filesystem_write: 'warn',
      credential_access: 'block',
    },
    default_action: 'warn',
  },
};
