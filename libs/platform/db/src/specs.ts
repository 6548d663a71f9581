// Rows hold only what the API's schemas accepted, so it is safe to cast their loosely typed columns to the specs.
import type { Keyring } from '@sallyport/platform/crypto';
import type { DlpRuleSpec, FilterConfig, FilterSpec, RuleSpec } from '@sallyport/policy/engine';
import type { ToolPolicy, ToolPreset } from '@sallyport/policy/tools';
import type { ContentFilter, DlpRule, PolicyRule, Provider, ToolPreset as ToolPresetRow } from './generated/client';

export function ruleSpecOf(row: PolicyRule): RuleSpec & { id: string } {
  return row as unknown as RuleSpec & { id: string };
}

export function dlpRuleSpecOf(row: DlpRule): DlpRuleSpec & { id: string } {
  return row as DlpRuleSpec & { id: string };
}

export function toolPresetOf(row: ToolPresetRow): ToolPreset {
  return { name: row.name, extends: row.extends, policy: row.policy as ToolPolicy };
}

export function filterSpecOf(keyring: Keyring, row: ContentFilter): FilterSpec & { id: string } {
  const config = keyring.open(row.config, `filter:${row.id}`) as FilterConfig;
  return { ...row, config, filter_type: row.filter_type as FilterSpec['filter_type'] };
}

export function sealFilterConfig(keyring: Keyring, id: string, config: FilterConfig): Uint8Array<ArrayBuffer> {
  return keyring.seal(config, `filter:${id}`);
}

export function openProviderKey(
  keyring: Keyring,
  { id, api_key }: Pick<Provider, 'id' | 'api_key'>,
): string | undefined {
  return api_key ? (keyring.open(api_key, `provider:${id}`) as string) : undefined;
}

export function sealProviderKey(keyring: Keyring, id: string, key: string): Uint8Array<ArrayBuffer> {
  return keyring.seal(key, `provider:${id}`);
}
