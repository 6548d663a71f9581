import { RequestError } from '@sallyport/contracts/proto';
import type { ReadContext } from '@sallyport/platform/admin-rpc';
import type { Rows } from '@sallyport/platform/db';
import { refuseIfUsed, rulesNaming } from '../references';

/** A model's own id may hold slashes. */
function split(name: string): [provider: string, model: string] {
  const slash = name.indexOf('/');
  return [name.slice(0, slash), name.slice(slash + 1)];
}

export function findModel({ tx, orgId }: ReadContext, name: string): Promise<Rows.Model | null> {
  const [provider, model_id] = split(name);
  return tx.model.findFirst({ where: { model_id, provider: { org_id: orgId, name: provider } } });
}

export async function requireFallbacks(scope: ReadContext, fallbacks: readonly string[] = []): Promise<void> {
  for (const name of fallbacks) {
    const open = { org_id: scope.orgId, name: split(name)[0], allow_unlisted_models: true };
    if ((await findModel(scope, name)) ?? (await scope.tx.provider.findFirst({ where: open }))) continue;
    throw new RequestError('invalid', `fallbacks names an unknown model: ${name}`);
  }
}

/**
 * Follows a change of names, where a name is `provider/model` or all that start with `provider/`. Fallback lists are
 * rewritten, or lose a name that is gone. A policy rule is never rewritten: while one needs the name, the change is refused.
 */
export async function releaseName(
  scope: ReadContext,
  noun: 'model' | 'provider',
  from: string,
  to?: string,
): Promise<void> {
  const { tx, orgId } = scope;
  const isNamed = (name: string): boolean => (noun === 'model' ? name === from : name.startsWith(`${from}/`));
  const rules = await tx.policyRule.findMany({ where: { org_id: orgId } });
  const routing = rules.filter(({ route_to }) => route_to && isNamed(route_to));
  // Under a new name, the model would slip out of the rules that restrict it.
  const restricting =
    to === undefined
      ? []
      : rules.filter(({ conditions }) => (conditions as { models?: string[] }).models?.some(isNamed));
  const byProvider = to !== undefined && noun === 'provider' ? await rulesNaming(scope, ['providers'], from) : [];
  refuseIfUsed(`${noun}'s name`, { 'policy rule': [...routing, ...restricting, ...byProvider] });

  for (const { id, fallbacks } of await tx.model.findMany({ where: { provider: { org_id: orgId } } })) {
    if (!fallbacks.some(isNamed)) continue;
    const renamed = fallbacks.flatMap((name) =>
      isNamed(name) ? (to === undefined ? [] : to + name.slice(from.length)) : name,
    );
    await tx.model.update({ where: { id }, data: { fallbacks: renamed } });
  }
}
