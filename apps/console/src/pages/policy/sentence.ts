import type { Source } from '@sallyport/contracts/proto';
import type { PolicyRule } from '../../api/types';
import { percent, words } from '../../text/format';

/** Plain words, or a value of the rule's, which stands out. */
export type Phrase = string | { readonly value: string };
export type Draft = Pick<PolicyRule, 'action'> &
  Partial<Pick<PolicyRule, 'conditions' | 'placeholder' | 'reversible' | 'route_to'>>;

export const SOURCE_NAMES: Record<Source, string> = {
  system: 'system text',
  user: 'user messages',
  assistant: 'assistant messages',
  reasoning: 'reasoning',
  tool_call: 'tool calls',
  tool_result: 'tool results',
  tool_description: 'tool descriptions',
  attachment: 'attachments',
};

/** As in " from a, b or c". Nothing for no values. */
function anyOf(before: string, values: readonly (string | number)[] = [], after = ''): Phrase[] {
  const listed = values.flatMap((value, at) => [
    at === 0 ? before : at === values.length - 1 ? ' or ' : ', ',
    { value: String(value) },
  ]);
  return values.length > 0 ? [...listed, after] : [];
}

function consequence({ action, placeholder, reversible, route_to }: Draft): Phrase[] {
  if (action === 'ROUTE_TO') return ['send the request to ', { value: route_to ?? 'another model' }];
  if (action === 'REDACT') {
    if (reversible) return ['redact it, and put it back in the response'];
    if (placeholder === '') return ['remove it'];
    return placeholder ? ['replace it with ', { value: placeholder }] : ['redact it'];
  }
  const plain = {
    ALLOW: 'allow the request',
    LOG_ONLY: 'let the request through, flagged',
    REQUIRE_APPROVAL: 'hold the request for approval',
    CANCEL: 'cancel the request with an empty answer',
    BLOCK: 'block the request',
  };
  return [plain[action]];
}

/** Says every condition of a rule, and its action. */
export function sentenceOf(rule: Draft, nameOf: (id: string) => string): Phrase[] {
  const {
    dlp_finding_types,
    dlp_categories,
    dlp_locations = [],
    dlp_tiers,
    min_confidence,
    sources,
    ...who
  } = rule.conditions ?? {};
  const categories = dlp_categories?.map((category) => words(category).replace(/^./, (first) => first.toLowerCase()));
  const kinds = [
    ...anyOf('', dlp_finding_types),
    ...anyOf(
      dlp_finding_types?.length ? ' in the category ' : 'any ',
      categories,
      dlp_finding_types?.length ? '' : ' finding',
    ),
  ];
  const qualities = [
    ...anyOf(' of tier ', dlp_tiers),
    ...anyOf(
      ' with a confidence of ',
      typeof min_confidence === 'number' && min_confidence > 0 ? [percent(min_confidence)] : [],
      ' or more',
    ),
  ];
  const from = sources?.map((source) => SOURCE_NAMES[source]);
  // With no type or category, a rule judges the request on its way in.
  const place = dlp_locations.length === 1 ? dlp_locations[0] : kinds.length > 0 ? 'prompt or response' : 'prompt';
  const condition =
    kinds.length + qualities.length > 0
      ? [
          `When a ${place} contains `,
          ...(kinds.length > 0 ? kinds : ['any finding']),
          ...qualities,
          ...anyOf(' in ', from),
        ]
      : ['For every request', ...anyOf(' with ', from)];
  return [
    ...condition,
    ...anyOf(', from the group ', who.group_ids?.map(nameOf)),
    ...anyOf(', except from the group ', who.except_group_ids?.map(nameOf)),
    ...anyOf(', by the agent ', who.agent_ids?.map(nameOf)),
    ...anyOf(', to the provider ', who.providers),
    ...anyOf(', to the model ', who.models),
    ', ',
    ...consequence(rule),
    '.',
  ];
}
