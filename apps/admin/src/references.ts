import { RequestError } from '@sallyport/contracts/proto';
import type { ReadContext } from '@sallyport/platform/admin-rpc';

const FINDERS = {
  group: ({ tx, orgId }: ReadContext, ids: string[]) =>
    tx.group.findMany({ where: { org_id: orgId, id: { in: ids } } }),
  user: ({ tx, orgId }: ReadContext, ids: string[]) => tx.user.findMany({ where: { org_id: orgId, id: { in: ids } } }),
  agent: ({ tx, orgId }: ReadContext, ids: string[]) =>
    tx.agent.findMany({ where: { org_id: orgId, id: { in: ids } } }),
};

/** Refuses an id that the organization does not have. Another organization's reads like one that nobody has. */
export async function requireKnown(
  scope: ReadContext,
  kind: keyof typeof FINDERS,
  field: string,
  given: string | readonly string[] | null | undefined,
): Promise<void> {
  const ids = [given ?? []].flat();
  if (ids.length === 0) return;
  const known = new Set((await FINDERS[kind](scope, ids)).map(({ id }) => id));
  const unknown = ids.find((id) => !known.has(id));
  if (unknown !== undefined) throw new RequestError('invalid', `${field} names an unknown ${kind}: ${unknown}`);
}

/** Deleting what a rule names would quietly change whom that rule covers. */
export function refuseIfUsed(noun: string, users: Record<string, readonly { name: string }[]>): void {
  for (const [kind, [first]] of Object.entries(users)) {
    if (first) throw new RequestError('conflict', `the ${noun} is still used by the ${kind} "${first.name}"`);
  }
}

/** The policy rules with `value` in one of these conditions. */
export function rulesNaming(
  { tx, orgId }: ReadContext,
  conditions: string[],
  value: string,
): Promise<{ name: string }[]> {
  const OR = conditions.map((key) => ({ conditions: { path: [key], array_contains: [value] } }));
  return tx.policyRule.findMany({ where: { org_id: orgId, OR }, select: { name: true } });
}
