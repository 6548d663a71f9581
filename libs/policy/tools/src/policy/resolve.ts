import { PROFILE_NAMES, type ProfileName } from '../pii/profiles';
import { PRESET_NAMES, PRESETS } from '../presets';
import { extend } from './extend';
import { invalid, parseInlinePolicy } from './inline';
import { byName, normalizeName } from './names';
import { type Mode, MODES, type ResolvedSettings, type ToolPolicy, type ToolPreset } from './schema';

/** The fields with which a request chooses its policy. */
export interface PolicyChoice {
  readonly policy_preset?: string | null;
  /** An inline policy, not yet validated. It replaces the preset. */
  readonly policy?: unknown;
  readonly mode?: string | null;
  /** Null selects all profiles. If the field is missing, the policy's profiles apply. */
  readonly pii_profiles?: readonly string[] | null;
}

const DEFAULTS: ResolvedSettings = {
  mode: 'enforce',
  tool_blocklist: [],
  block_egress: false,
  domain_allowlist: [],
  file_path_allowlist: [],
  pii_action: 'off',
  pii_profiles: null,
  capability_policy: {},
  default_action: 'warn',
  capabilities: [],
};

/**
 * The settings for one tool. Each layer overrides the one before: the defaults, the policy, the policy's entry for the
 * tool, and the request.
 */
export function resolveSettings(
  toolName: string,
  choice: PolicyChoice,
  own: readonly ToolPreset[] = [],
): ResolvedSettings {
  const isInline = choice.policy !== undefined && choice.policy !== null;
  const { version, tools, ...general } = isInline
    ? parseInlinePolicy(choice.policy)
    : resolvePreset(choice.policy_preset ?? 'default', own);
  const ofTool = version === 2 ? byName(tools).get(normalizeName(toolName)) : undefined;
  const settings = { ...DEFAULTS, ...general, ...ofTool };
  return {
    ...settings,
    capability_policy: { ...general.capability_policy, ...ofTool?.capability_policy },
    mode: modeOf(choice.mode ?? settings.mode),
    pii_profiles: choice.pii_profiles === undefined ? settings.pii_profiles : profilesOf(choice.pii_profiles),
  };
}

/** A preset's policy, with all that it inherits. */
export function resolvePreset(name: string, own: readonly ToolPreset[] = []): ToolPolicy {
  const presets = new Map<string, ToolPreset>([...own, ...PRESETS].map((preset) => [preset.name, preset]));
  const chain = new Set<ToolPreset>();
  for (let next: string | null | undefined = name; typeof next === 'string';) {
    const preset = presets.get(next);
    if (!preset && chain.size > 0) throw invalid(`extends names ${next}, which is not a preset`);
    if (!preset)
      throw invalid(`policy_preset must be one of ${PRESET_NAMES.join(', ')}, or a preset of the organization`);
    if (chain.has(preset)) throw invalid(`extends leads in a circle, back to ${next}`);
    chain.add(preset);
    next = preset.extends;
  }
  return [...chain].reduceRight<ToolPolicy>((base, { policy }) => extend(base, policy), {});
}

/** Throws unless each of an organization's presets can be resolved. Pass them as they would be after a change. */
export function checkPresets(own: readonly ToolPreset[]): void {
  for (const { name } of own) {
    if (PRESET_NAMES.includes(name)) throw invalid(`name ${name} belongs to a built-in preset`);
    resolvePreset(name, own);
  }
}

function modeOf(name: string): Mode {
  const mode = MODES.find((known) => known === name);
  if (!mode) throw invalid(`mode must be one of ${MODES.join(', ')}`);
  return mode;
}

function profilesOf(names: readonly string[] | null): ProfileName[] | null {
  if (!names) return null;
  const profiles = PROFILE_NAMES.filter((known) => names.includes(known));
  if (profiles.length < new Set(names).size) throw invalid(`pii_profiles must be among ${PROFILE_NAMES.join(', ')}`);
  return profiles;
}
