import type { BuiltInPreset } from './preset';

export const ecommerce: BuiltInPreset = {
  name: 'ecommerce',
  description: "For a shop's agent: payment and shipping services, with a warning when money moves.",
  policy: {
    version: 1,
    mode: 'enforce',
    tool_blocklist: ['eval', 'exec', 'shell_exec', 'export_customers', 'delete_orders'],
    block_egress: true,
    domain_allowlist: [
      'api.stripe.com',
      'api-m.paypal.com',
      'api.easypost.com',
      'api.goshippo.com',
      'api.bigcommerce.com',
    ],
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
      payment: 'warn',
      bulk_export: 'block',
    },
    default_action: 'warn',
  },
};
