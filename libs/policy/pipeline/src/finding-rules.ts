import { isAtLeast, type Location, type PolicyRule, type Segment } from '@sallyport/contracts/proto';
import { asksAboutFindings, coversFinding, coversSubject, type FindingFacts } from '@sallyport/policy/engine';
import type { InspectionRequest } from './inspection';
import type { InspectionConfig } from './org-config';

export type FindingKind = Pick<FindingFacts, 'type' | 'tier' | 'category'>;
type Place = Pick<Segment, 'source' | 'location'>;

/**
 * The most that policy does with some findings: nothing but allow them, log them, show in a shadow rule or in monitor
 * mode how it would change the request, or change it.
 */
export type PolicyUse = 'none' | 'logged' | 'trial' | 'enforced';

/** The policy rules that do more than allow one caller's findings. They say which models are worth running. */
export class FindingRules {
  private readonly rules: readonly PolicyRule[];
  private readonly enforces: boolean;

  constructor({ policy, settings }: InspectionConfig, { subject }: InspectionRequest) {
    const caller = { ...subject, sources: [], approved: false };
    this.rules = policy.config.rules.filter(
      ({ action, conditions }) =>
        action !== 'ALLOW' && asksAboutFindings(conditions) && coversSubject(conditions, caller),
    );
    this.enforces = settings.enforcement === 'enforce';
  }

  useOf(kinds: readonly FindingKind[], place: Place): PolicyUse {
    const covering = this.rules.filter((rule) => kinds.some((kind) => covers(rule, kind, place, 1)));
    const changing = covering.filter((rule) => changesRequest(rule, place.location));
    if (this.enforces && changing.some(({ shadow }) => !shadow)) return 'enforced';
    if (changing.length > 0) return 'trial';
    return covering.length > 0 ? 'logged' : 'none';
  }

  /** Whether a rule that changes requests, or would if enforced, matches at the highest confidence but not the lowest. */
  dependsOnConfidence(kind: FindingKind, place: Place, lowest: number, highest: number): boolean {
    return this.rules.some(
      (rule) =>
        changesRequest(rule, place.location) &&
        covers(rule, kind, place, highest) &&
        // A confidence of 0 stands for no finding at all.
        (lowest === 0 || !covers(rule, kind, place, lowest)),
    );
  }
}

function covers(
  { conditions }: PolicyRule,
  kind: FindingKind,
  { source, location }: Place,
  confidence: number,
): boolean {
  const { type, tier, category } = kind;
  return coversFinding(conditions, { type, tier, category, source, location, confidence });
}

function changesRequest({ action }: PolicyRule, location: Location): boolean {
  return isAtLeast(action, location === 'prompt' ? 'ROUTE_TO' : 'REDACT');
}
