import type { ReadContext } from '@sallyport/platform/admin-rpc';
import type { RuleSpec } from '@sallyport/policy/engine';
import { checkPolicyRule, type KnownNames } from '@sallyport/policy/validation';

export async function knownNamesIn({ tx, orgId }: ReadContext): Promise<KnownNames> {
  const where = { org_id: orgId };
  const idsOf = (rows: { id: string }[]): Set<string> => new Set(rows.map(({ id }) => id));
  const dlpRules = await tx.dlpRule.findMany({ where, select: { custom_entity_type: true } });
  const models = await tx.model.findMany({ where: { provider: where }, include: { provider: true } });
  return {
    types: new Set(dlpRules.map(({ custom_entity_type }) => custom_entity_type)),
    groups: idsOf(await tx.group.findMany({ where, select: { id: true } })),
    agents: idsOf(await tx.agent.findMany({ where, select: { id: true } })),
    models: new Set(models.map(({ provider, model_id }) => `${provider.name}/${model_id}`)),
  };
}

export async function checkRule(context: ReadContext, rule: RuleSpec, before?: RuleSpec): Promise<void> {
  checkPolicyRule(rule, await knownNamesIn(context), before);
}
