import type { Models } from '@sallyport/ml/catalog';
import type { Keyring } from '@sallyport/platform/crypto';
import {
  dlpRuleSpecOf,
  filterSpecOf,
  openSettings,
  type OrgSnapshot,
  type Rows,
  ruleSpecOf,
  toolPresetOf,
} from '@sallyport/platform/db';
import { inspectionConfig, type InspectionConfig } from '@sallyport/policy/pipeline';
import type { ToolPreset } from '@sallyport/policy/tools';
import { Catalog } from '@sallyport/proxy/upstreams';

/** One version of an organization's configuration, compiled. It never changes, so a request can hold on to it. */
export interface OrgConfig extends InspectionConfig {
  readonly id: string;
  readonly name: string;
  readonly version: number;
  readonly ruleIds: string[];
  /** Some policy rule holds requests for approval. */
  readonly holdsRequests: boolean;
  readonly dlpRules: readonly Rows.DlpRule[];
  readonly catalog: Catalog;
  readonly toolPresets: ReadonlyMap<string, ToolPreset>;
  readonly agents: ReadonlyMap<string, Rows.Agent>;
  readonly users: ReadonlyMap<string, Rows.User>;
}

/** A key, with all that a request needs to know about it. */
export interface KeyEntry {
  readonly org: OrgConfig;
  readonly key: Rows.ApiKey;
  readonly user?: Rows.User;
  /** The key's own groups, and those of its user. */
  readonly groupIds: string[];
}

export function compileKeys(snapshot: OrgSnapshot, keyring: Keyring, models: Models): KeyEntry[] {
  const inspection = inspectionConfig(
    {
      settings: openSettings(keyring, snapshot),
      rules: snapshot.policy_rules.map(ruleSpecOf),
      dlpRules: snapshot.dlp_rules.map(dlpRuleSpecOf),
      filters: snapshot.content_filters.map((row) => filterSpecOf(keyring, row)),
    },
    models,
  );
  const org: OrgConfig = {
    ...inspection,
    id: snapshot.id,
    name: snapshot.name ?? '',
    version: snapshot.config_version,
    ruleIds: inspection.policy.config.rules.map(({ id }) => id),
    holdsRequests: inspection.policy.config.rules.some(({ action }) => action === 'REQUIRE_APPROVAL'),
    dlpRules: snapshot.dlp_rules,
    catalog: new Catalog(snapshot.providers, keyring),
    toolPresets: new Map(snapshot.tool_presets.map((row) => [row.name, toolPresetOf(row)])),
    agents: new Map(snapshot.agents.map((agent) => [agent.id, agent])),
    users: new Map(snapshot.users.map((user) => [user.id, user])),
  };
  return snapshot.keys.map((key) => {
    const user = org.users.get(key.user_id ?? '');
    return { org, key, user, groupIds: [...new Set([...key.group_ids, ...(user?.group_ids ?? [])])] };
  });
}
