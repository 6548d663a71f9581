import { RequestError } from '@sallyport/contracts/proto';
import { asObject, type JsonObject, textOf } from '@sallyport/platform/json';
import { isSwitchedOff, type Target } from '@sallyport/proxy/upstreams';
import type { OrgConfig } from '../config/org-config';

type Org = Pick<OrgConfig, 'catalog' | 'policy'>;

/** A request can name more models, which the provider then calls by itself. None may be one that is switched off. */
export function withUsableModels(request: JsonObject, target: Target, org: Org): JsonObject {
  if (Array.isArray(request.tools)) requireSwitchedOn(request.tools, target);
  return request.fallbacks ? { ...request, fallbacks: usableFallbacks(request.fallbacks, target, org) } : request;
}

function requireSwitchedOn(tools: unknown[], { provider }: Target): void {
  tools.forEach((tool, index) => {
    const model = textOf(asObject(tool).model);
    if (!model) return;
    const entry = provider.models.find(({ model_id }) => model_id.toLowerCase() === model.toLowerCase());
    if (isSwitchedOff({ provider, model, entry }))
      throw new RequestError('invalid', `tools[${index}].model names a model that is switched off`);
  });
}

function usableFallbacks(fallbacks: unknown, { provider }: Target, { catalog, policy }: Org): unknown {
  // Policy is not asked again when the provider turns to another model, so a rule about models would not hold.
  if (policy.config.rules.some(({ shadow, conditions }) => !shadow && conditions.models.length > 0)) return undefined;
  // "default" could lead to any of the provider's models.
  if (!Array.isArray(fallbacks))
    return [provider, ...provider.models].some(({ disabled_at }) => disabled_at !== null) ? undefined : fallbacks;
  const usable = fallbacks.filter((entry) => {
    const target = catalog.resolve(`${provider.name}/${textOf(asObject(entry).model)}`);
    return target && !isSwitchedOff(target);
  });
  return usable.length > 0 ? usable : undefined;
}
