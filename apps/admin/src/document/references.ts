import type { PolicyDocument } from '@sallyport/contracts/http-api';
import type { ReadContext } from '@sallyport/platform/admin-rpc';

/**
 * Rewrites a document's references to groups and agents: as names, so that another organization can apply it, or as
 * ids, for storing. An unknown reference is left as it is, for validation to reject.
 */
export async function withReferencesBy(
  form: 'id' | 'name',
  { tx, orgId }: ReadContext,
  document: PolicyDocument,
): Promise<PolicyDocument> {
  const renamer = (rows: { id: string; name: string }[]): ((given: string) => string) => {
    const known = new Map(
      (['name', 'id'] as const).flatMap((key) => rows.map((row) => [row[key], row[form]] as const)),
    );
    return (given) => known.get(given) ?? given;
  };
  const group = renamer(await tx.group.findMany({ where: { org_id: orgId } }));
  const agent = renamer(await tx.agent.findMany({ where: { org_id: orgId } }));
  return {
    ...document,
    policy_rules: document.policy_rules?.map((rule) => {
      const conditions = { ...rule.conditions };
      conditions.group_ids &&= conditions.group_ids.map(group);
      conditions.except_group_ids &&= conditions.except_group_ids.map(group);
      conditions.agent_ids &&= conditions.agent_ids.map(agent);
      return { ...rule, conditions };
    }),
    content_filters: document.content_filters?.map((filter) => ({
      ...filter,
      group_id: filter.group_id && group(filter.group_id),
    })),
  };
}
