import { isAtLeast, type Subject, type Watch } from '@sallyport/contracts/proto';
import { coversSubject, namesKind } from '@sallyport/policy/engine';
import type { InspectionConfig } from './org-config';
import { canJoinNeighbours, MAX_RESCANS } from './rejoin';

/** What an organization's policy asks of one caller's response. */
export interface ResponseNeeds {
  /** Whether anything would read its findings, if only for the record. */
  readonly isRead: boolean;
  /** The findings that would change or stop it. Without any, no text waits for a scan. */
  readonly watch?: Watch;
  /** How often a stream's text must be scanned, each time as the last scan's edits left it. */
  readonly passes: number;
}

export function responseNeeds(
  { policy, settings }: InspectionConfig,
  subject: Omit<Subject, 'sources' | 'approved'>,
): ResponseNeeds {
  const rules = policy.config.rules.filter(
    ({ conditions }) =>
      namesKind(conditions) &&
      (conditions.locations.length === 0 || conditions.locations.includes('response')) &&
      (conditions.sources.length === 0 ||
        conditions.sources.some((source) => ['assistant', 'reasoning', 'tool_call'].includes(source))) &&
      coversSubject(conditions, Object.assign({}, subject, { sources: [], approved: false })),
  );
  const acting = rules.filter(({ shadow, action }) => !shadow && isAtLeast(action, 'REDACT'));
  const types = acting.flatMap(({ conditions }) => conditions.findingTypes);
  const categories = acting.flatMap(({ conditions }) =>
    conditions.findingTypes.length > 0 ? [] : conditions.categories,
  );
  if (settings.canary_tokens.length > 0) types.push('CANARY');
  if (settings.credint_enabled && settings.dlp_sensitivity === 'high') categories.push('credential');

  const acts = types.length + categories.length > 0;
  if (!acts || settings.enforcement === 'monitor') return { isRead: acts || rules.length > 0, passes: 0 };
  const joins = acting.some(
    ({ placeholder }) => placeholder !== undefined && canJoinNeighbours({ replacement: placeholder }),
  );
  return {
    isRead: true,
    watch: { types: [...new Set(types)], categories: [...new Set(categories)] },
    passes: joins ? 1 + MAX_RESCANS : 1,
  };
}
