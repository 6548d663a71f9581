import type { Conditions, Finding, Subject } from '@sallyport/contracts/proto';

/** All of a finding that a rule can see. */
export type FindingFacts = Pick<Finding, 'type' | 'category' | 'tier' | 'confidence' | 'source' | 'location'>;

function admits<T>(list: readonly T[], value: T | undefined): boolean {
  return list.length === 0 || (value !== undefined && list.includes(value));
}

function admitsAny<T>(list: readonly T[], values: readonly T[]): boolean {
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
    admitsAny(conditions.groupIds, subject.groupIds) &&
    !subject.groupIds.some((id) => conditions.exceptGroupIds.includes(id)) &&
    admits(conditions.agentIds, subject.agentId) &&
    admits(conditions.providers, subject.provider) &&
    admits(conditions.models, subject.model)
  );
}

/** A rule that names no type or category judges a request once, on its way in. */
export function coversFinding(conditions: Conditions, finding: FindingFacts): boolean {
  return (
    (namesKind(conditions) || finding.location === 'prompt') &&
    admits(conditions.findingTypes, finding.type) &&
    admits(conditions.categories, finding.category) &&
    admits(conditions.locations, finding.location) &&
    admits(conditions.sources, finding.source) &&
    admits(conditions.tiers, finding.tier) &&
    finding.confidence >= conditions.minConfidence
  );
}

export function coversRequest(conditions: Conditions, { sources }: Subject): boolean {
  return sources.length > 0 && admits(conditions.locations, 'prompt') && admitsAny(conditions.sources, sources);
}
