import { type Category, type Detector, isAtLeast, isDocument, type Segment } from '@sallyport/contracts/proto';
import { asksAboutFindings, coversFinding, coversSubject, type FindingFacts } from '@sallyport/policy/engine';
import type { InspectionRequest } from './inspection';
import { type Filter, type InspectionConfig, sourcesOf } from './org-config';

export type Purpose = 'injection' | 'toxicity' | 'ner' | 'own_types' | 'off_topic' | 'topic_filter';

/** One model's work on one segment. */
export interface Planned {
  readonly purpose: Purpose;
  readonly segment: number;
  readonly labels: string[];
  /** Whether no rule reads its findings, or one does, or one could change the request because of them. */
  readonly interest: 'none' | 'read' | 'acting';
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

/** All that models could say of some segments, and what policy would make of it. */
export function planModels(
  config: InspectionConfig,
  { subject }: InspectionRequest,
  segments: readonly Segment[],
  filters: readonly Filter[],
): Planned[] {
  const { settings, models, entityRules } = config;
  const enforces = settings.enforcement === 'enforce';
  const rules = config.policy.config.rules.filter(
    ({ conditions }) =>
      asksAboutFindings(conditions) && coversSubject(conditions, { ...subject, sources: [], approved: false }),
  );
  const kinds = (types: readonly string[], tier = 2) =>
    types.map((type) => ({ type, tier, category: categoryOfModelType(type) }));
  const KINDS: Record<Exclude<Purpose, 'topic_filter'>, Pick<FindingFacts, 'type' | 'tier' | 'category'>[]> = {
    // The classifier may also raise the confidence of a rule's finding.
    injection: [1, 2].flatMap((tier) => kinds(['PROMPT_INJECTION'], tier)),
    toxicity: kinds(['TOXICITY']),
    off_topic: kinds(['OFF_TOPIC']),
    ner: kinds(models.entityTypes),
    own_types: [...entityRules].flatMap(([type, { tier }]) => kinds([type], tier)),
  };

  const interests = new Map<string, Planned['interest']>();
  const interestIn = (purpose: Purpose, { source, location }: Segment): Planned['interest'] => {
    if (purpose === 'topic_filter') return enforces ? 'acting' : 'read';
    const key = `${purpose} ${source} ${location}`;
    if (!interests.has(key)) {
      const readers = rules.filter(({ conditions }) =>
        KINDS[purpose].some((kind) => coversFinding(conditions, { ...kind, source, location, confidence: 1 })),
      );
      const acts = readers.some(
        ({ shadow, action }) => !shadow && isAtLeast(action, location === 'prompt' ? 'ROUTE_TO' : 'REDACT'),
      );
      interests.set(key, acts && enforces ? 'acting' : readers.length > 0 ? 'read' : 'none');
    }
    return interests.get(key) ?? 'none';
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
      const interest = interestIn(purpose, each);
      // A prompt has rules behind these two. A response that is let through unread has leaked.
      const isBudgeted = location === 'prompt' && (purpose === 'injection' || purpose === 'toxicity');
      return { purpose, segment, labels, interest, isRequired: interest === 'acting' && !isBudgeted };
    });
  });
}
