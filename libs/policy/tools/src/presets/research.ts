import type { BuiltInPreset } from './preset';

export const research: BuiltInPreset = {
  name: 'research',
  description: 'For reading and analysis: scholarly sources, free use of files, and the shell with a warning.',
  policy: {
    version: 1,
    mode: 'enforce',
    tool_blocklist: ['eval'],
    block_egress: true,
    domain_allowlist: [
      '*.arxiv.org',
      '*.wikipedia.org',
      'doi.org',
      'api.crossref.org',
      'api.openalex.org',
      '*.semanticscholar.org',
      '*.ncbi.nlm.nih.gov',
      'github.com',
      'huggingface.co',
    ],
    pii_action: 'warn',
    capability_policy: {
      shell_exec: 'warn',
      network_send: 'warn',
      webhook_call: 'warn',
      email_send: 'warn',
      filesystem_read: 'allow',
      filesystem_write: 'allow',
      credential_access: 'block',
      database_read: 'allow',
    },
    default_action: 'warn',
  },
};
