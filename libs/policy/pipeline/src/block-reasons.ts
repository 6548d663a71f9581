import {
  type Decision,
  type Finding,
  type FindingAction,
  isAtLeast,
  type OrgSettings,
  type PolicyRule,
} from '@sallyport/contracts/proto';
import type { BlockReason, InspectionRequest } from './inspection';
import type { Filter } from './org-config';

export interface BlockContext extends Pick<InspectionRequest, 'filesFrom' | 'blocksCanaries' | 'uninspected'> {
  readonly settings: OrgSettings;
  readonly filters: readonly Filter[];
  readonly rules: readonly PolicyRule[];
  readonly isDoubtful: boolean;
}

/** Policy's decision, made a block where something other than a policy rule calls for one. */
export function withBlockReasons(
  decision: Decision,
  findings: readonly Finding[],
  { settings, filters, rules, isDoubtful, filesFrom = Infinity, blocksCanaries, uninspected = [] }: BlockContext,
): { decision: Decision; blockReason?: BlockReason } {
  const block = (
    blockReason: BlockReason,
    causes: (finding: Finding, findingAction: FindingAction) => boolean,
    decidingRule?: string,
  ) => {
    const findingActions = decision.findingActions.map((findingAction, index): FindingAction => {
      const finding = findings[index];
      return finding && causes(finding, findingAction) ? { ...findingAction, action: 'BLOCK' } : findingAction;
    });
    return {
      blockReason,
      decision: { ...decision, action: 'BLOCK' as const, decidingRule, message: undefined, findingActions },
    };
  };

  const matched = new Set(findings.filter(isFilterMatch).map(({ rule }) => rule));
  const filter = filters.find(({ id }) => matched.has(id));
  if (filter) return block('content_filter', isFilterMatch, filter.id);
  if (isAtLeast(decision.action, 'CANCEL')) return { decision };
  if (blocksCanaries && findings.some(isCanary)) return block('canary', isCanary);
  const isUncovered = (finding: Finding): boolean =>
    finding.detector === 'tier3' && !rules.some((rule) => names(rule, finding));
  if (findings.some(isUncovered)) return block('tier3', isUncovered);
  if (uninspected.length > 0 && settings.on_uninspectable === 'block') return block('uninspectable', () => false);
  if (settings.dlp_sensitivity === 'high' && (isDoubtful || findings.some(isOftenBreached)))
    return block('dlp_soft_block', isOftenBreached);
  const needsEditing = ({ segment }: Finding, findingAction?: FindingAction): boolean =>
    segment >= filesFrom && findingAction?.action === 'REDACT';
  if (findings.some((finding, index) => needsEditing(finding, decision.findingActions[index]))) {
    return block('unredactable_file', needsEditing, decision.decidingRule);
  }
  return { decision };
}

/** Whether a rule in force speaks of a finding's type, whatever else it asks. */
function names({ shadow, conditions: { findingTypes, categories } }: PolicyRule, { type, category }: Finding): boolean {
  return !shadow && (findingTypes.length > 0 ? findingTypes.includes(type) : categories.includes(category));
}

function isFilterMatch(finding: Finding): boolean {
  return isKeyword(finding) || (finding.type === 'TOPIC' && finding.detector === 'topics');
}

export function isKeyword({ keyword }: Finding): boolean {
  return keyword !== undefined;
}

function isOftenBreached({ breach }: Finding): boolean {
  return breach === 'critical' || breach === 'high';
}

function isCanary({ type }: Finding): boolean {
  return type === 'CANARY';
}
