import type { Database } from './database';
import type {
  Agent,
  ApiKey,
  ContentFilter,
  DlpRule,
  Model,
  Org,
  PolicyRule,
  Provider,
  ToolPreset,
  User,
} from './generated/client';

/** All of one organization's configuration, as it stood at one `config_version`. Lists are oldest first. */
export interface OrgSnapshot extends Org {
  readonly keys: ApiKey[];
  readonly users: User[];
  readonly agents: Agent[];
  readonly policy_rules: PolicyRule[];
  readonly dlp_rules: DlpRule[];
  readonly content_filters: ContentFilter[];
  readonly tool_presets: ToolPreset[];
  readonly providers: (Provider & { models: Model[] })[];
}

function byOrg<Row extends { org_id: string }>(rows: Row[]): (orgId: string) => Row[] {
  const groups = new Map<string, Row[]>();
  for (const row of rows) if (!groups.get(row.org_id)?.push(row)) groups.set(row.org_id, [row]);
  return (orgId) => groups.get(orgId) ?? [];
}

/** The organizations changed after `revision`, deleted ones too, all read at one instant. */
export function snapshotsAfter(database: Database, revision: bigint): Promise<OrgSnapshot[]> {
  // A query for each table, one after another: a transaction has one connection, and `include` would send them side by side.
  return database.transaction(async (tx) => {
    const changed = { revision: { gt: revision } };
    const owned = { where: { org: changed } };
    const byPosition = { ...owned, orderBy: { position: 'asc' } } as const;
    const byAge = { orderBy: { created_at: 'asc' } } as const;
    const keys = byOrg(await tx.apiKey.findMany(owned));
    const users = byOrg(await tx.user.findMany(owned));
    const agents = byOrg(await tx.agent.findMany(owned));
    const policyRules = byOrg(await tx.policyRule.findMany(byPosition));
    const dlpRules = byOrg(await tx.dlpRule.findMany(byPosition));
    const filters = byOrg(await tx.contentFilter.findMany(byPosition));
    const presets = byOrg(await tx.toolPreset.findMany(owned));
    const providers = byOrg(await tx.provider.findMany({ ...owned, ...byAge, include: { models: byAge } }));
    return (await tx.org.findMany({ where: changed })).map((org) => ({
      ...org,
      keys: keys(org.id),
      users: users(org.id),
      agents: agents(org.id),
      policy_rules: policyRules(org.id),
      dlp_rules: dlpRules(org.id),
      content_filters: filters(org.id),
      tool_presets: presets(org.id),
      providers: providers(org.id),
    }));
  }, 'RepeatableRead');
}
