import type { Conditions, Finding, Subject } from '@sallyport/contracts/proto';

/** The fields of a finding that a policy rule can test. */
export type FindingFacts = Pick<Finding, 'type' | 'category' | 'tier' | 'confidence' | 'source' | 'location'>;

function matchesList<T>(list: readonly T[], value: T | undefined): boolean {
  return list.length === 0 || (value !== undefined && list.includes(value));
}

function matchesAny<T>(list: readonly T[], values: readonly T[]): boolean {
  return list.length === 0 || values.some((value) => list.includes(value));
}

export function namesKind({ findingTypes, categories }: Conditions): boolean {
  return findingTypes.length > 0 || categories.length > 0;
}

export function asksAboutFindings(conditions: Conditions): boolean {
  return namesKind(conditions) || conditions.tiers.length > 0 || conditions.minConfidence > 0;
}

export function coversSubject(conditions: Conditions, subject: Subject): boolean {
  return (
    matchesAny(conditions.groupIds, subject.groupIds) &&
    !subject.groupIds.some((id) => conditions.exceptGroupIds.includes(id)) &&
    matchesList(conditions.agentIds, subject.agentId) &&
    matchesList(conditions.providers, subject.provider) &&
    matchesList(conditions.models, subject.model)
  );
}

/** Whether a finding meets a rule's conditions. A rule that names no type or category applies to prompts only. */
export function coversFinding(conditions: Conditions, finding: FindingFacts): boolean {
  return (
    (namesKind(conditions) || finding.location === 'prompt') &&
    matchesList(conditions.findingTypes, finding.type) &&
    matchesList(conditions.categories, finding.category) &&
    matchesList(conditions.locations, finding.location) &&
    matchesList(conditions.sources, finding.source) &&
    matchesList(conditions.tiers, finding.tier) &&
    finding.confidence >= conditions.minConfidence
  );
}

export function coversRequest(conditions: Conditions, { sources }: Subject): boolean {
  return sources.length > 0 && matchesList(conditions.locations, 'prompt') && matchesAny(conditions.sources, sources);
}
