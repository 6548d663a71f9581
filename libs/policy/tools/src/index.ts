import type { decide } from './decide';
import type { redact } from './redact';

export * from './messages';
export * from './pii/profiles';
export { checkPresets, type PolicyChoice, resolvePreset } from './policy/resolve';
export {
  inMode,
  type Mode,
  MODES,
  type ToolPolicy,
  toolPolicySchema,
  type ToolPreset,
  toolPresetSchema,
} from './policy/schema';
export { PRESET_NAMES, PRESETS } from './presets';
export type { BuiltInPreset } from './presets/preset';

export interface ToolGuard {
  readonly decide: typeof decide;
  readonly redact: typeof redact;
}

/**
 * Loads the tool guard lazily, so that a process that needs only the schemas and presets never loads the detection
 * rules.
 */
export async function loadToolGuard(): Promise<ToolGuard> {
  const [{ decide }, { redact }] = await Promise.all([import('./decide'), import('./redact')]);
  return { decide, redact };
}
