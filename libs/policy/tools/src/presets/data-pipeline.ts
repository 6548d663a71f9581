import type { BuiltInPreset } from './preset';

export const dataPipeline: BuiltInPreset = {
  name: 'data-pipeline',
  description: 'For jobs that move data in bulk, within the data folders and the warehouse.',
  policy: {
    version: 1,
    mode: 'enforce',
    tool_blocklist: ['eval', 'exec', 'shell_exec', 'drop_table', 'drop_database', 'truncate_table'],
    block_egress: true,
    domain_allowlist: ['bigquery.googleapis.com', 'api.fivetran.com', 'cloud.getdbt.com', 'api.airbyte.com'],
    file_path_allowlist: ['/data', '/mnt/data', '/tmp'],
    pii_action: 'warn',
    capability_policy: {
      shell_exec: 'block',
      network_send: 'warn',
      webhook_call: 'warn',
      email_send: 'block',
      filesystem_read: 'warn',
      filesystem_write: 'warn',
      credential_access: 'block',
      database_read: 'allow',
      database_write: 'allow',
      bulk_export: 'allow',
    },
    default_action: 'warn',
  },
};
