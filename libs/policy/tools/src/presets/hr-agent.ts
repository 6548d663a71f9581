import type { BuiltInPreset } from './preset';

export const hrAgent: BuiltInPreset = {
  name: 'hr-agent',
  description: 'For recruiting and personnel work: the HR systems only, and no change to pay or bulk export.',
  policy: {
    version: 1,
    mode: 'enforce',
    tool_blocklist: ['eval', 'exec', 'shell_exec', 'export_employees', 'update_salary', 'terminate_employee'],
    block_egress: true,
    domain_allowlist: ['api.bamboohr.com', 'harvest.greenhouse.io', 'api.lever.co', 'api.gusto.com'],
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
