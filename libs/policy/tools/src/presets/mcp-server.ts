import type { BuiltInPreset } from './preset';

export const mcpServer: BuiltInPreset = {
  name: 'mcp-server',
  description:
    "For a tool server that strangers' prompts reach: it may post to Slack and call GitHub, and send nothing else.",
  policy: {
    version: 1,
    mode: 'enforce',
    tool_blocklist: ['eval', 'exec', 'shell_exec'],
    block_egress: true,
    domain_allowlist: ['hooks.slack.com', 'api.github.com'],
    pii_action: 'warn',
    capability_policy: {
      shell_exec: 'block',
      network_send: 'block',
      webhook_call: 'block',
      email_send: 'warn',
      filesystem_read: 'allow',
      filesystem_write: 'warn',
      credential_access: 'block',
    },
    default_action: 'warn',
  },
};
