import { RequestError } from '@sallyport/contracts/proto';
import type { ReadContext } from '@sallyport/platform/admin-rpc';

const FINDERS = {
  group: ({ tx, orgId }: ReadContext, ids: string[]) =>
    tx.group.findMany({ where: { org_id: orgId, id: { in: ids } } }),
  user: ({ tx, orgId }: ReadContext, ids: string[]) => tx.user.findMany({ where: { org_id: orgId, id: { in: ids } } }),
  agent: ({ tx, orgId }: ReadContext, ids: string[]) =>
    tx.agent.findMany({ where: { org_id: orgId, id: { in: ids } } }),
};

/**
 * Throws for an id that the organization does not have. Another organization's id gets the same error as an unknown
 * one.
 */
export async function requireKnown(
  context: ReadContext,
  kind: keyof typeof FINDERS,
  field: string,
  given: string | readonly string[] | null | undefined,
): Promise<void> {
  const ids = [given ?? []].flat();
  if (ids.length === 0) return;
  const known = new Set((await FINDERS[kind](context, ids)).map(({ id }) => id));
  const unknown = ids.find((id) => !known.has(id));
  if (unknown !== undefined) throw new RequestError('invalid', `${field} names an unknown ${kind}: ${unknown}`);
}

/** Throws if anything still refers to an object. Deleting it would silently change whom a rule covers. */
export function refuseIfUsed(noun: string, users: Record<string, readonly { name: string }[]>): void {
  for (const [kind, [first]] of Object.entries(users)) {
    if (first) throw new RequestError('conflict', `the ${noun} is still used by the ${kind} "${first.name}"`);
  }
}

/** The policy rules that list `value` in one of the given conditions. */
export function rulesNaming(
  { tx, orgId }: ReadContext,
  conditions: string[],
  value: string,
): Promise<{ name: string }[]> {
  const OR = conditions.map((key) => ({ conditions: { path: [key], array_contains: [value] } }));
  return tx.policyRule.findMany({ where: { org_id: orgId, OR }, select: { name: true } });
}
