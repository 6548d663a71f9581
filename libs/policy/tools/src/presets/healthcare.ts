import type { BuiltInPreset } from './preset';

export const healthcare: BuiltInPreset = {
  name: 'healthcare',
  description:
    'For work near patient records: public medical references only, and nothing written, mailed or exported.',
  policy: {
    version: 1,
    mode: 'enforce',
    tool_blocklist: ['eval', 'exec', 'shell_exec', 'export_patient_records', 'delete_patient_record'],
    block_egress: true,
    domain_allowlist: ['api.fda.gov', 'clinicaltrials.gov', '*.nlm.nih.gov', 'npiregistry.cms.hhs.gov'],
    pii_action: 'block',
    capability_policy: {
      shell_exec: 'block',
      network_send: 'block',
      webhook_call: 'block',
      email_send: 'block',
      filesystem_read: 'warn',
      filesystem_write: 'block',
      credential_access: 'block',
      database_read: 'warn',
      database_write: 'block',
      bulk_export: 'block',
    },
    default_action: 'warn',
  },
};
