/** Policy actions, from the mildest to the worst. */
export const ACTIONS = ['ALLOW', 'LOG_ONLY', 'ROUTE_TO', 'REDACT', 'REQUIRE_APPROVAL', 'CANCEL', 'BLOCK'] as const;
export type Action = (typeof ACTIONS)[number];

export const SOURCES = [
  'system',
  'user',
  'assistant',
  'reasoning',
  'tool_call',
  'tool_result',
  'tool_description',
  'attachment',
] as const;
export type Source = (typeof SOURCES)[number];

export const LOCATIONS = ['prompt', 'response'] as const;
export type Location = (typeof LOCATIONS)[number];

export const CATEGORIES = [
  'financial',
  'government_id',
  'health',
  'credential',
  'contact',
  'personal',
  'attack',
  'content',
  'custom',
] as const;
export type Category = (typeof CATEGORIES)[number];

/** The detectors that need a model. */
export type Detector = 'injection' | 'toxicity' | 'ner' | 'topics' | 'tier3';

/** Maps each finding type that only a model can find to its detector. */
export const MODEL_TYPES: Readonly<Record<string, Detector>> = {
  PERSON: 'ner',
  ORG: 'ner',
  LOCATION: 'ner',
  TOXICITY: 'toxicity',
  OFF_TOPIC: 'topics',
};

/** A built-in DLP rule's id is this prefix followed by its name. */
export const PLATFORM_RULE_PREFIX = 'dlprule_platform_';

/** The kinds of content that a caller of `POST /v1/scan` can declare. */
export const SOURCE_TYPES = ['text', 'html', 'markdown', 'pdf_text', 'retrieval', 'tool_args', 'tool_output'] as const;
export type SourceType = (typeof SOURCE_TYPES)[number];

/** The roles, from the least privileged to the most. Each includes the permissions of those before it. */
export const ROLES = ['client', 'reviewer', 'admin', 'operator'] as const;
export type Role = (typeof ROLES)[number];

export function isAtLeast(action: Action, other: Action): boolean {
  return ACTIONS.indexOf(action) >= ACTIONS.indexOf(other);
}

export function worstOf(action: Action, other: Action): Action {
  return isAtLeast(action, other) ? action : other;
}

export function roleCovers(held: Role, needed: Role): boolean {
  return ROLES.indexOf(held) >= ROLES.indexOf(needed);
}

/** Whether text from a source is data for the model to read, in which any instruction is suspicious. */
export function isDocument(source: Source): boolean {
  return source === 'tool_result' || source === 'tool_description' || source === 'attachment';
}

/** Whether findings of a category are values to keep secret, rather than attacks or unwanted content. */
export function isSensitive(category: Category): boolean {
  return category !== 'attack' && category !== 'content';
}
