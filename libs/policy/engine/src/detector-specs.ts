import type { Source } from '@sallyport/contracts/proto';

/** A custom detector, or an override of a built-in one, as an admin writes it. */
export interface DlpRuleSpec {
  name: string;
  description?: string | null;
  rule_type: 'regex' | 'ner' | 'gliner';
  pattern?: string | null;
  custom_entity_type?: string | null;
  action_tier?: number;
  enabled?: boolean;
  target_rule_id?: string | null;
}

export interface FilterConfig {
  keywords?: string[];
  whole_word?: boolean;
  sources?: Source[];
  topics?: string[];
  instruction?: string;
}

/** A content filter as an admin writes it. */
export interface FilterSpec {
  name: string;
  description?: string | null;
  filter_type: 'keyword_block' | 'topic_block' | 'custom_instruction';
  config: FilterConfig;
  /** The group that the filter applies to. Without one, it applies to the whole organization. */
  group_id?: string | null;
  enabled?: boolean;
  priority: number;
}

/** Converts a word or a name to a finding type: "Employee id" becomes `EMPLOYEE_ID`. */
export function asFindingType(words: string): string {
  return words
    .trim()
    .toUpperCase()
    .replace(/[\s.-]+/g, '_');
}

/** The finding type of a custom rule. If the rule gives none, it is made from the rule's name. */
export function findingTypeOf({ custom_entity_type, name }: DlpRuleSpec): string {
  return custom_entity_type ?? asFindingType(name);
}
