import { createHash } from 'node:crypto';
import {
  isRequestError,
  type OrgSettings,
  PLATFORM_RULE_PREFIX,
  type PolicyConfig,
  type ScannerConfig,
  type Source,
  SOURCES,
} from '@sallyport/contracts/proto';
import { normalize } from '@sallyport/detection/text';
import { type Models, MODELS_OFF } from '@sallyport/ml/catalog';
import {
  type DlpRuleSpec,
  type FilterSpec,
  findingTypeOf,
  type RuleSpec,
  toPolicyRule,
} from '@sallyport/policy/engine';

type Saved<Spec> = Spec & { readonly id: string };
export type Filter = Saved<FilterSpec>;

/** All that an admin has written about inspection, each list oldest first. */
export interface PolicySpecs {
  readonly settings: OrgSettings;
  readonly rules?: readonly Saved<RuleSpec>[];
  readonly dlpRules?: readonly Saved<DlpRuleSpec>[];
  readonly filters?: readonly Filter[];
}

/** The part of a configuration that one service needs, named by its content. */
export interface ConfigPart<Config> {
  readonly digest: string;
  readonly config: Config;
}

/** One version of an organization's configuration, as a request pins it. */
export interface InspectionConfig {
  readonly settings: OrgSettings;
  readonly scanner: ConfigPart<ScannerConfig>;
  readonly policy: ConfigPart<PolicyConfig>;
  /** The enabled ones, by priority. */
  readonly filters: readonly Filter[];
  /** The models that the deployment runs. */
  readonly models: Models;
  /** Whether the scanner runs the screen. It needs no download, so it also runs while the other models are missing. */
  readonly usesScreen: boolean;
  /** The enabled rules that have NER find a type of the organization's own, by that type. */
  readonly entityRules: ReadonlyMap<string, { readonly name: string; readonly tier: number }>;
  readonly isAllowed: (value: string) => boolean;
}

function part<Config>(config: Config): ConfigPart<Config> {
  return { digest: createHash('sha256').update(JSON.stringify(config)).digest('hex'), config };
}

function isEnabled({ enabled = true }: { enabled?: boolean }): boolean {
  return enabled;
}

export function inspectionConfig(
  { settings, rules = [], dlpRules = [], filters = [] }: PolicySpecs,
  models = MODELS_OFF,
): InspectionConfig {
  const folded = (value: string): string => normalize(value).text.toLowerCase();
  const allowed = new Set(settings.allow_list.map(folded));
  const entityRules = dlpRules.filter((rule) => isEnabled(rule) && rule.rule_type !== 'regex');
  const inForce = filters.filter(isEnabled).sort((a, b) => a.priority - b.priority);
  return {
    settings,
    scanner: part(scannerConfig(settings, dlpRules, inForce)),
    policy: part({ rules: rules.filter(isEnabled).map((rule) => toPolicyRule(rule.id, rule)) }),
    filters: inForce,
    models,
    usesScreen: usesScreen(models, settings),
    entityRules: new Map(
      entityRules.map((rule) => [findingTypeOf(rule), { name: rule.name, tier: rule.action_tier ?? 2 }]),
    ),
    isAllowed: (value) => allowed.has(folded(value)),
  };
}

export function usesScreen(models: Models, { engine }: OrgSettings): boolean {
  return models.wanted !== undefined && engine !== 'disabled';
}

/** System text is the organization's own, and may well name what it forbids. */
const FILTERED_SOURCES = SOURCES.filter((source) => source !== 'system');

export function sourcesOf({ config: { sources } }: Filter): Source[] {
  return sources?.length ? sources : FILTERED_SOURCES;
}

function scannerConfig(
  settings: OrgSettings,
  dlpRules: readonly Saved<DlpRuleSpec>[],
  filters: readonly Filter[],
): ScannerConfig {
  return {
    allowList: settings.allow_list,
    canaryTokens: settings.canary_tokens,
    credint: settings.credint_enabled,
    // An override switches its built-in rule off, or replaces it with a pattern.
    disabledRules: dlpRules.flatMap((rule) =>
      rule.target_rule_id && (!isEnabled(rule) || rule.pattern)
        ? rule.target_rule_id.slice(PLATFORM_RULE_PREFIX.length)
        : [],
    ),
    patterns: dlpRules.filter(isEnabled).flatMap((rule) => {
      const { id, name, rule_type, pattern, action_tier = 1 } = rule;
      return rule_type === 'regex' && pattern
        ? { id, name, pattern, type: findingTypeOf(rule), tier: action_tier }
        : [];
    }),
    keywordFilters: filters.flatMap((filter) => {
      const { keywords, whole_word = false } = filter.config;
      return keywords ? { id: filter.id, keywords, wholeWord: whole_word, sources: sourcesOf(filter) } : [];
    }),
  };
}

/** The filters that hold for a member of some groups, by priority. */
export function filtersFor({ filters }: InspectionConfig, groupIds: readonly string[]): Filter[] {
  return filters.filter(({ group_id }) => !group_id || groupIds.includes(group_id));
}

/** Calls a service with a part's digest alone, and again with the part itself if the service lacks it. */
export async function withPart<Config, Answer>(
  { digest, config }: ConfigPart<Config>,
  call: (configDigest: string, config?: Config) => Promise<Answer>,
): Promise<Answer> {
  try {
    return await call(digest);
  } catch (error) {
    if (!isRequestError(error, 'config_missing')) throw error;
    return call(digest, config);
  }
}
