import { z } from 'zod';

import { PROFILE_NAMES, type ProfileName } from '../pii/profiles';
import { isDomainPattern } from '../targets/host';

export const MODES = ['enforce', 'warn', 'shadow'] as const;
export const ACTIONS = ['allow', 'warn', 'block'] as const;
const PII_ACTIONS = ['off', 'warn', 'block'] as const;
const MAX_ENTRIES = 1000;
const MAX_ENTRIES_IN_ALL = 10_000;

export type Mode = (typeof MODES)[number];
export type Action = (typeof ACTIONS)[number];

export function inMode(action: Action, mode: Mode): Action {
  if (mode === 'shadow') return 'allow';
  return mode === 'warn' && action === 'block' ? 'warn' : action;
}

const name = z.string().min(1).max(256);
const listOf = <T extends z.ZodType>(entry: T): z.ZodArray<T> => z.array(entry).max(MAX_ENTRIES);

const settings = z
  .strictObject({
    mode: z.enum(MODES),
    tool_blocklist: listOf(name),
    block_egress: z.boolean(),
    domain_allowlist: listOf(name.refine(isDomainPattern, 'must be a host, *.host or *, with no scheme, port or path')),
    file_path_allowlist: listOf(z.string().min(1).max(4096)),
    pii_action: z.enum(PII_ACTIONS),
    pii_profiles: listOf(z.enum(PROFILE_NAMES)).nullable(),
    capability_policy: z.record(name, z.enum(ACTIONS)),
    default_action: z.enum(ACTIONS),
  })
  .partial();

const toolSettings = settings.extend({ capabilities: listOf(name).optional() });

const policy = settings
  .extend({ version: z.literal([1, 2]).optional(), tools: z.record(name, toolSettings).optional() })
  .refine(({ version, tools = {} }) => version === 2 || Object.keys(tools).length === 0, {
    path: ['tools'],
    message: 'needs version 2',
  });

/**
 * Returns why a policy is too large or unsafe to parse, if it is. Counting stops at the limit. A key named `__proto__`
 * is refused because the parser would silently drop it.
 */
function whyUnparsable(value: unknown): string | undefined {
  const found = [value];
  for (const each of found) {
    if (typeof each !== 'object' || each === null) continue;
    const entries: unknown[] = Array.isArray(each) ? each : Object.values(each);
    if (found.length + entries.length > MAX_ENTRIES_IN_ALL)
      return `must have at most ${MAX_ENTRIES_IN_ALL} entries in all`;
    if (Object.hasOwn(each, '__proto__')) return 'must have no key named __proto__';
    found.push(...entries);
  }
  return undefined;
}

/**
 * A tool policy as it is written. It fills in no defaults, since what a preset leaves out comes from its base. Its size
 * is checked first, since describing a million bad entries would take seconds.
 */
export const toolPolicySchema = z.preprocess((value, context) => {
  const problem = whyUnparsable(value);
  if (problem) context.addIssue(problem);
  return value;
}, policy);

const presetName = z
  .string()
  .regex(/^[a-z\d][\w.-]{0,63}$/i, 'must be up to 64 letters, digits, dots, dashes and underscores');

/** A preset that an organization defines for itself. */
export const toolPresetSchema = z.strictObject({
  name: presetName,
  extends: presetName.nullish(),
  policy: toolPolicySchema,
});

export type ToolPolicy = z.infer<typeof toolPolicySchema>;
export type ToolSettings = z.infer<typeof toolSettings>;
export type ToolPreset = z.infer<typeof toolPresetSchema>;

/** The resolved settings for one tool, with every default filled in. */
export interface ResolvedSettings {
  readonly mode: Mode;
  readonly tool_blocklist: readonly string[];
  readonly block_egress: boolean;
  readonly domain_allowlist: readonly string[];
  readonly file_path_allowlist: readonly string[];
  readonly pii_action: (typeof PII_ACTIONS)[number];
  /** Null means all profiles. */
  readonly pii_profiles: readonly ProfileName[] | null;
  readonly capability_policy: Readonly<Record<string, Action>>;
  readonly default_action: Action;
  /** Capabilities that the policy gives the tool, in addition to those that the call declares. */
  readonly capabilities: readonly string[];
}
