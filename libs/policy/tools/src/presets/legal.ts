import type { BuiltInPreset } from './preset';

export const legal: BuiltInPreset = {
  name: 'legal',
  description: 'For legal research and drafting: public sources of law, and no document leaves or is destroyed.',
  policy: {
    version: 1,
    mode: 'enforce',
    tool_blocklist: ['eval', 'exec', 'shell_exec', 'delete_document', 'share_document'],
    block_egress: true,
    domain_allowlist: [
      'www.courtlistener.com',
      'www.law.cornell.edu',
      '*.govinfo.gov',
      'www.sec.gov',
      'eur-lex.europa.eu',
      'www.legislation.gov.uk',
    ],
    pii_action: 'block',
    capability_policy: {
      shell_exec: 'block',
      network_send: 'block',
      webhook_call: 'block',
      email_send: 'warn',
      filesystem_read: 'allow',
      filesystem_write: 'warn',
      credential_access: 'block',
      database_read: 'allow',
      database_write: 'block',
      bulk_export: 'block',
    },
    default_action: 'warn',
  },
};
