import { RequestError } from '@sallyport/contracts/proto';
import type { ReadContext } from '@sallyport/platform/admin-rpc';
import type { Rows } from '@sallyport/platform/db';
import { refuseIfUsed, rulesNaming } from '../references';

/** Splits `provider/model` at the first slash, since a model's id may contain more. */
function split(name: string): [provider: string, model: string] {
  const slash = name.indexOf('/');
  return [name.slice(0, slash), name.slice(slash + 1)];
}

export function findModel({ tx, orgId }: ReadContext, name: string): Promise<Rows.Model | null> {
  const [provider, model_id] = split(name);
  return tx.model.findFirst({ where: { model_id, provider: { org_id: orgId, name: provider } } });
}

export async function requireFallbacks(context: ReadContext, fallbacks: readonly string[] = []): Promise<void> {
  for (const name of fallbacks) {
    const open = { org_id: context.orgId, name: split(name)[0], allow_unlisted_models: true };
    if ((await findModel(context, name)) ?? (await context.tx.provider.findFirst({ where: open }))) continue;
    throw new RequestError('invalid', `fallbacks names an unknown model: ${name}`);
  }
}

/**
 * Updates references when a model or provider is renamed to `to`, or deleted. Fallback lists are rewritten, or lose the
 * deleted name. Policy rules are never rewritten: the change is refused while one depends on the name.
 */
export async function releaseName(
  context: ReadContext,
  noun: 'model' | 'provider',
  from: string,
  to?: string,
): Promise<void> {
  const { tx, orgId } = context;
  const isNamed = (name: string): boolean => (noun === 'model' ? name === from : name.startsWith(`${from}/`));
  const rules = await tx.policyRule.findMany({ where: { org_id: orgId } });
  const routing = rules.filter(({ route_to }) => route_to && isNamed(route_to));
  // Under a new name, the model would slip out of the rules that restrict it.
  const restricting =
    to === undefined
      ? []
      : rules.filter(({ conditions }) => (conditions as { models?: string[] }).models?.some(isNamed));
  const byProvider = to !== undefined && noun === 'provider' ? await rulesNaming(context, ['providers'], from) : [];
  refuseIfUsed(`${noun}'s name`, { 'policy rule': [...routing, ...restricting, ...byProvider] });

  for (const { id, fallbacks } of await tx.model.findMany({ where: { provider: { org_id: orgId } } })) {
    if (!fallbacks.some(isNamed)) continue;
    const renamed = fallbacks.flatMap((name) =>
      isNamed(name) ? (to === undefined ? [] : to + name.slice(from.length)) : name,
    );
    await tx.model.update({ where: { id }, data: { fallbacks: renamed } });
  }
}
