import { isSensitive } from '@sallyport/contracts/proto';
import type { BlockReason, Inspection } from '@sallyport/policy/pipeline';
import type { OrgConfig } from '../config/org-config';

const BLOCK_MESSAGES: Partial<Record<BlockReason, string>> = {
  dlp_soft_block: 'dlp_soft_block',
  uninspectable: 'Part of it cannot be inspected, which this organization does not allow',
  canary: 'A canary token is in the output',
  agent_tool: 'The agent is not allowed to use this tool',
  agent_cap: 'The agent has reached its monthly request cap',
  approval_denied: 'A reviewer denied this request',
};

/** Why a request was not simply passed, for the caller: the rule's own message, or else what was found. It quotes no text. */
export function reasonOf(
  inspection: Pick<Inspection, 'decision' | 'findings' | 'blockReason'>,
  org: OrgConfig,
): string {
  const { decision, findings, blockReason } = inspection;
  if (blockReason === 'content_filter')
    return `Content filter: ${org.filters.find(({ id }) => id === decision.decidingRule)?.name}`;
  if (blockReason === 'unredactable_file')
    return `${reasonOf({ decision, findings }, org)}, in an attachment, which cannot be redacted`;
  if (blockReason && blockReason !== 'tier3') return BLOCK_MESSAGES[blockReason] ?? blockReason;
  if (decision.message) return decision.message;
  const causes = findings.filter((_, index) => decision.findingActions[index]?.action === decision.action);
  const sensitive = causes.filter(({ category }) => isSensitive(category));
  const types = [...new Set((sensitive.length > 0 ? sensitive : causes).map(({ type }) => type))];
  if (sensitive.length > 0) return `PII detected: ${types.join(', ')}`;
  if (types.includes('PROMPT_INJECTION')) return 'Prompt injection detected';
  if (types.length > 0) return `Detected: ${types.join(', ')}`;
  return `Policy rule: ${org.policy.config.rules.find(({ id }) => id === decision.decidingRule)?.name}`;
}
