import { type Category, type Detector, isDocument, type Segment } from '@sallyport/contracts/proto';
import type { FindingKind, FindingRules, PolicyUse } from './finding-rules';
import { type Filter, type InspectionConfig, sourcesOf } from './org-config';

export type Purpose = 'injection' | 'toxicity' | 'ner' | 'own_types' | 'off_topic' | 'topic_filter';

/** One model's work on one segment. */
export interface PlannedTask {
  readonly purpose: Purpose;
  readonly segment: number;
  readonly labels: string[];
  readonly use: PolicyUse;
  /** The request waits for it past the budget. */
  readonly isRequired: boolean;
}

export const DETECTORS: Record<Purpose, Detector> = {
  injection: 'injection',
  toxicity: 'toxicity',
  ner: 'ner',
  own_types: 'ner',
  off_topic: 'topics',
  topic_filter: 'topics',
};

const CATEGORIES: Readonly<Record<string, Category>> = {
  PROMPT_INJECTION: 'attack',
  TOXICITY: 'content',
  OFF_TOPIC: 'content',
  TOPIC: 'content',
  PERSON: 'personal',
  ORG: 'personal',
  LOCATION: 'personal',
  DATE_OF_BIRTH: 'personal',
  PHONE_NUMBER: 'contact',
  EMAIL_ADDRESS: 'contact',
  MEDICAL_RECORD: 'health',
};

/** A reply as short as "yes, please" has no topic of its own. */
const HAS_TOPIC = /^(?:\s*\S+\s){3}\s*\S|^[^]{40}/;

export function categoryOfModelType(type: string): Category {
  return CATEGORIES[type] ?? 'custom';
}

/** Whether the screen does this work. An encoder then reads only the windows that the screen doubts. */
export function isScreened({ purpose }: Pick<PlannedTask, 'purpose'>): boolean {
  return purpose === 'injection' || purpose === 'toxicity';
}

/** Every task that models could do on some segments, each with the use that policy has for its findings. */
export function planModels(
  { settings, models, entityRules }: InspectionConfig,
  rules: FindingRules,
  segments: readonly Segment[],
  filters: readonly Filter[],
): PlannedTask[] {
  const kinds = (types: readonly string[], tier = 2): FindingKind[] =>
    types.map((type) => ({ type, tier, category: categoryOfModelType(type) }));
  const KINDS: Record<Exclude<Purpose, 'topic_filter'>, FindingKind[]> = {
    // A classifier may also raise the confidence of a rule's finding, which is of tier 1.
    injection: [...kinds(['PROMPT_INJECTION'], 1), ...kinds(['PROMPT_INJECTION'])],
    toxicity: kinds(['TOXICITY']),
    off_topic: kinds(['OFF_TOPIC']),
    ner: kinds(models.entityTypes),
    own_types: [...entityRules].flatMap(([type, { tier }]) => kinds([type], tier)),
  };

  const uses = new Map<string, PolicyUse>();
  const useOf = (purpose: Purpose, segment: Segment): PolicyUse => {
    if (purpose === 'topic_filter') return settings.enforcement === 'enforce' ? 'enforced' : 'trial';
    const key = `${purpose} ${segment.source} ${segment.location}`;
    const use = uses.get(key) ?? rules.useOf(KINDS[purpose], segment);
    uses.set(key, use);
    return use;
  };

  const isUsers = ({ source, location }: Segment): boolean => source === 'user' && location === 'prompt';
  const someHaveTopic = segments.some((each) => isUsers(each) && HAS_TOPIC.test(each.text));
  return segments.flatMap((each, segment) => {
    const { source, location, text } = each;
    const topics = filters.flatMap((filter) =>
      location === 'prompt' && sourcesOf(filter).includes(source) ? (filter.config.topics ?? []) : [],
    );
    const wanted: [Purpose, boolean, string[]?][] = [
      ['injection', location === 'prompt' && (source === 'user' || isDocument(source))],
      ['toxicity', source !== 'system'],
      ['ner', true],
      ['own_types', entityRules.size > 0, [...entityRules.keys()].sort()],
      [
        'off_topic',
        settings.allowed_topics.length > 0 && isUsers(each) && (!someHaveTopic || HAS_TOPIC.test(text)),
        settings.allowed_topics,
      ],
      ['topic_filter', topics.length > 0, [...new Set(topics)]],
    ];
    return wanted.flatMap(([purpose, applies, labels = []]) => {
      if (!applies || text === '') return [];
      const use = useOf(purpose, each);
      // The screen's score can stand for a prompt. A response must get the same result however it is streamed.
      const isBudgeted = location === 'prompt' && isScreened({ purpose });
      return { purpose, segment, labels, use, isRequired: use === 'enforced' && !isBudgeted };
    });
  });
}
