import type { BuiltInPreset } from './preset';

export const customerSupport: BuiltInPreset = {
  name: 'customer-support',
  description:
    'For a help desk agent. It starts in warn mode, so that no conversation stalls while the policy is tuned.',
  policy: {
    version: 1,
    mode: 'warn',
    tool_blocklist: ['eval', 'exec', 'shell_exec', 'delete_customer', 'export_customers'],
    block_egress: true,
    domain_allowlist: ['api.intercom.io', 'api.helpscout.net', 'api.hubapi.com', 'api2.frontapp.com'],
    pii_action: 'block',
    capability_policy: {
      shell_exec: 'block',
      network_send: 'warn',
      webhook_call: 'warn',
      email_send: 'warn',
      filesystem_read: 'warn',
      filesystem_write: 'block',
      credential_access: 'block',
      database_read: 'allow',
      database_write: 'warn',
      bulk_export: 'block',
    },
    default_action: 'warn',
  },
};
