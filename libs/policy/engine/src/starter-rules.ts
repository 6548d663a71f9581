import type { RuleSpec } from './rule-spec';

/** The rules that a new organization starts with. They are ordinary rules from then on. */
export const STARTER_RULES: readonly RuleSpec[] = [
  {
    name: 'starter-block-injection',
    description: 'Block a likely prompt injection from a user or in an attachment.',
    conditions: { dlp_finding_types: ['PROMPT_INJECTION'], min_confidence: 0.8, sources: ['user', 'attachment'] },
    action: 'BLOCK',
  },
  {
    name: 'starter-cut-tool-injection',
    description: "Cut a likely injection out of a tool's text, so that one bad page does not end a conversation.",
    conditions: {
      dlp_finding_types: ['PROMPT_INJECTION'],
      min_confidence: 0.8,
      sources: ['tool_result', 'tool_description'],
    },
    action: 'REDACT',
  },
  {
    name: 'starter-flag-suspicious',
    description: 'Flag a prompt that may be an injection or toxic.',
    conditions: { dlp_finding_types: ['PROMPT_INJECTION', 'TOXICITY'], min_confidence: 0.5, dlp_locations: ['prompt'] },
    action: 'LOG_ONLY',
  },
  {
    name: 'starter-strip-hidden',
    description: 'Remove control tokens and invisible text from prompts.',
    conditions: { dlp_finding_types: ['CONTROL_TOKEN', 'INVISIBLE_TEXT'], dlp_locations: ['prompt'] },
    action: 'REDACT',
    placeholder: '',
  },
  {
    name: 'starter-block-ssn',
    description: 'Block a Social Security number from a user or in an attachment.',
    conditions: { dlp_finding_types: ['SSN'], sources: ['user', 'attachment'] },
    action: 'BLOCK',
  },
  {
    name: 'starter-redact-sensitive',
    description: 'Redact financial data, government identifiers and credentials, both ways.',
    conditions: { dlp_categories: ['financial', 'government_id', 'credential'] },
    action: 'REDACT',
  },
  {
    name: 'starter-note-personal',
    description: 'Record contact, personal and health data in prompts, and let it through.',
    conditions: { dlp_categories: ['contact', 'personal', 'health'], dlp_locations: ['prompt'] },
    action: 'ALLOW',
  },
];
