import type { PolicyDocument } from '@sallyport/contracts/http-api';
import { DEFAULT_ORG_SETTINGS, RequestError } from '@sallyport/contracts/proto';
import { MODELS_OFF } from '@sallyport/ml/catalog';
import { StartupError } from '@sallyport/platform/runtime';
import { type RuleSpec, STARTER_RULES } from '@sallyport/policy/engine';
import { inspectionConfig, type InspectionConfig } from '@sallyport/policy/pipeline';
import {
  checkEntry,
  checkFilter,
  checkPolicyRule,
  dlpRuleChecker,
  requireDistinctNames,
  withDefaults,
} from '@sallyport/policy/validation';
import type { PolicyFile } from './policy-file';

/** Only a server knows which groups, agents and models exist, so any name is accepted offline. */
const ANY = { has: () => true };

/**
 * The configuration that a new organization would have after applying the file. It is enforced even if the file says to
 * monitor.
 */
export function offlineConfig(file?: PolicyFile, models = MODELS_OFF): InspectionConfig {
  const { settings, policy_rules, dlp_rules = [], content_filters = [] }: PolicyDocument = file?.document ?? {};
  const dlpRules = dlp_rules.map(withDefaults);
  const types = new Set(dlpRules.map(({ custom_entity_type }) => custom_entity_type));
  const known = { types, groups: ANY, agents: ANY, models: ANY };

  function checked<Spec extends { name: string }>(path: string, specs: readonly Spec[], check: (spec: Spec) => void) {
    requireDistinctNames(path, specs);
    specs.forEach((spec, index) => checkEntry(path, index, spec.name, () => check(spec)));
    return specs.map((spec) => ({ ...spec, id: spec.name }));
  }

  try {
    return inspectionConfig(
      {
        settings: { ...DEFAULT_ORG_SETTINGS, ...settings, enforcement: 'enforce' },
        // The scanner tells an organization's pattern from a built-in rule or a keyword by its id.
        dlpRules: checked('dlp_rules', dlpRules, dlpRuleChecker([], models)).map((rule) => ({
          ...rule,
          id: `own:${rule.id}`,
        })),
        rules: checked<RuleSpec>('policy_rules', policy_rules ?? STARTER_RULES, (rule) => checkPolicyRule(rule, known)),
        filters: checked('content_filters', content_filters, (filter) => checkFilter(filter, known)),
      },
      models,
    );
  } catch (error) {
    throw file && error instanceof RequestError ? new StartupError(file.locate(error.message)) : error;
  }
}
