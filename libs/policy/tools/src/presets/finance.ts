import type { BuiltInPreset } from './preset';

export const finance: BuiltInPreset = {
  name: 'finance',
  description: 'For accounting and payments: known processors only, and no moving of money or bulk export.',
  policy: {
    version: 1,
    mode: 'enforce',
    tool_blocklist: ['eval', 'exec', 'shell_exec', 'wire_transfer', 'transfer_funds'],
    block_egress: true,
    domain_allowlist: ['api.stripe.com', 'production.plaid.com', 'api.xero.com', 'quickbooks.api.intuit.com'],
    pii_action: 'block',
    capability_policy: {
      shell_exec: 'block',
      network_send: 'block',
      webhook_call: 'block',
      email_send: 'warn',
      filesystem_read: 'warn',
      filesystem_write: 'block',
      credential_access: 'block',
      database_read: 'allow',
      database_write: 'warn',
      payment: 'block',
      bulk_export: 'block',
    },
    default_action: 'warn',
  },
};
