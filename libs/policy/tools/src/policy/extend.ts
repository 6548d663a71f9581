import type { ToolPolicy, ToolSettings } from './schema';

const LISTS = ['tool_blocklist', 'domain_allowlist', 'file_path_allowlist', 'capabilities'] as const;

/** Applies one policy on top of another: lists are joined, tables merge key by key, and other fields are replaced. */
export function extend(base: ToolPolicy, own: ToolPolicy): ToolPolicy {
  const tools = new Map(Object.entries(base.tools ?? {}));
  for (const [name, settings] of Object.entries(own.tools ?? {}))
    tools.set(name, merge(tools.get(name) ?? {}, settings));
  const merged = merge(base, own);
  return tools.size > 0 ? { ...merged, version: 2, tools: Object.fromEntries(tools) } : merged;
}

function merge(base: ToolSettings, own: ToolSettings): ToolSettings {
  const merged = { ...base, ...own };
  for (const list of LISTS) if (base[list] && own[list]) merged[list] = union(base[list], own[list]);
  if (base.pii_profiles && own.pii_profiles) merged.pii_profiles = union(base.pii_profiles, own.pii_profiles);
  if (base.capability_policy) merged.capability_policy = { ...base.capability_policy, ...own.capability_policy };
  return merged;
}

function union<T>(first: readonly T[], second: readonly T[]): T[] {
  return [...new Set([...first, ...second])];
}
