import type { Action, Category, Location, PolicyRule, Source } from '@sallyport/contracts/proto';

/** Conditions as an admin writes them. */
export interface ConditionSpec {
  dlp_finding_types?: string[];
  dlp_categories?: Category[];
  dlp_locations?: Location[];
  sources?: Source[];
  dlp_tiers?: number[];
  min_confidence?: number;
  group_ids?: string[];
  except_group_ids?: string[];
  agent_ids?: string[];
  providers?: string[];
  models?: string[];
}

/** A policy rule as an admin writes it. */
export interface RuleSpec {
  name: string;
  description?: string | null;
  enabled?: boolean;
  conditions?: ConditionSpec;
  action: Action;
  mode?: 'enforce' | 'shadow';
  message?: string | null;
  placeholder?: string | null;
  reversible?: boolean;
  route_to?: string | null;
}

export function toPolicyRule(id: string, spec: RuleSpec): PolicyRule {
  const { conditions = {} } = spec;
  return {
    id,
    name: spec.name,
    action: spec.action,
    shadow: spec.mode === 'shadow',
    message: spec.message ?? undefined,
    placeholder: spec.placeholder ?? undefined,
    reversible: spec.reversible,
    routeTo: spec.route_to ?? undefined,
    conditions: {
      findingTypes: conditions.dlp_finding_types ?? [],
      categories: conditions.dlp_categories ?? [],
      locations: conditions.dlp_locations ?? [],
      sources: conditions.sources ?? [],
      tiers: conditions.dlp_tiers ?? [],
      minConfidence: conditions.min_confidence ?? 0,
      groupIds: conditions.group_ids ?? [],
      exceptGroupIds: conditions.except_group_ids ?? [],
      agentIds: conditions.agent_ids ?? [],
      providers: conditions.providers ?? [],
      models: conditions.models ?? [],
    },
  };
}
