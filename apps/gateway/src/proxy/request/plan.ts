import { RequestError } from '@sallyport/contracts/proto';
import { filtersFor } from '@sallyport/policy/pipeline';
import type { Api } from '@sallyport/proxy/formats';
import { type FormatPair, hasTranslator } from '@sallyport/proxy/translators';
import { isSwitchedOff, nameOf, type Target, upstreamOf } from '@sallyport/proxy/upstreams';
import type { Principal } from '../../auth/principal';
import type { OrgConfig } from '../../config/org-config';
import type { RequestPlan } from './edit';
import type { KeptFallbacks, NestedModels } from './nested-models';

/** Says how a request is to be written for one model. It refuses a request that this model cannot take. */
export function planRequest({ org, groupIds }: Principal, api: Api, nested: NestedModels, target: Target): RequestPlan {
  const { speaks, budgetField } = upstreamOf(target);
  const formats = { client: api, provider: speaks };
  requireToolModelsOn(nested, target);
  requireTranslator(formats, target);
  const instructions = filtersFor(org, groupIds).flatMap(({ config }) => config.instruction ?? []);
  return {
    formats,
    model: target.model,
    extraFields: target.provider.extra_fields,
    additions: { instructions, maxTokens: org.settings.max_tokens_limit, budgetField },
    keptFallbacks: usableFallbacks(nested, target, org),
  };
}

function requireTranslator(formats: FormatPair, target: Target): void {
  if (hasTranslator(formats)) return;
  const needed =
    formats.provider === 'openai' ? 'a provider of the kind anthropic' : "a provider that speaks OpenAI's API";
  const message = `/v1/${formats.client} needs ${needed}, and that of ${nameOf(target)} is of the kind ${target.provider.kind}`;
  throw new RequestError('invalid', message, 'wrong_provider_kind');
}

function requireToolModelsOn({ ofTools }: NestedModels, { provider }: Target): void {
  ofTools.forEach((model, index) => {
    if (!model) return;
    const entry = provider.models.find(({ model_id }) => model_id.toLowerCase() === model.toLowerCase());
    if (isSwitchedOff({ provider, model, entry }))
      throw new RequestError('invalid', `tools[${index}].model names a model that is switched off`);
  });
}

function usableFallbacks(
  { ofFallbacks }: NestedModels,
  { provider }: Target,
  { catalog, policy }: OrgConfig,
): KeptFallbacks {
  if (!ofFallbacks) return 'all';
  // Policy is not asked again when the provider turns to another model, so a rule about models would not hold.
  if (policy.config.rules.some(({ shadow, conditions }) => !shadow && conditions.models.length > 0)) return [];
  if (ofFallbacks === 'any')
    return [provider, ...provider.models].some(({ disabled_at }) => disabled_at !== null) ? [] : 'all';
  return ofFallbacks.flatMap((model, index) => {
    const target = catalog.resolve(`${provider.name}/${model}`);
    return target && !isSwitchedOff(target) ? index : [];
  });
}
