import type { ModelSwitch, ProviderSwitchDetail } from '@sallyport/contracts/http-api';
import { modelFilters } from '../../api/counts';

/** One that has no `id` is outside the catalogue, and shares the state of its provider's other unlisted models. */
export type ModelRow = Omit<ModelSwitch, 'id'> & { readonly id?: string };

/** A provider's listed models, and then the unlisted ones among the `provider/model` names that have had traffic. */
export function modelRows(
  provider: string,
  all: readonly ModelSwitch[],
  unlisted: ProviderSwitchDetail['unlisted_models'] | undefined,
  seen: readonly string[],
): ModelRow[] {
  const listed = all.filter((model) => model.provider === provider);
  if (!unlisted) return listed;
  const others = seen
    .map(modelFilters)
    .filter(
      (each) =>
        each.provider === provider &&
        !listed.some(({ model_id }) => model_id.toLowerCase() === each.model.toLowerCase()),
    )
    .map(({ model }) => ({
      provider,
      model_id: model,
      display_name: model,
      is_active: true,
      kill_switch_disabled_at: null,
      ...unlisted,
    }));
  return [...listed, ...others];
}
