import { isBlankKeyword } from '@sallyport/detection/custom-patterns';
import type { FilterSpec } from '@sallyport/policy/engine';
import { type KnownNames, requireKnown, throwInvalid } from './known-names';

/** The keys of each type's `config`. The first is required. */
const CONFIG_KEYS = {
  keyword_block: ['keywords', 'whole_word', 'sources'],
  topic_block: ['topics', 'sources'],
  custom_instruction: ['instruction'],
} as const;

/** Throws if a content filter is invalid. */
export function checkFilter(
  { filter_type, config, scope, group_id }: FilterSpec & { scope: 'org' | 'group' },
  known: KnownNames,
): void {
  const [needed] = CONFIG_KEYS[filter_type];
  if (!config[needed]?.length) throwInvalid(`config.${needed} is required for ${filter_type}, and must not be empty`);
  const stray = Object.keys(config).find((key) => !(CONFIG_KEYS[filter_type] as readonly string[]).includes(key));
  if (stray) throwInvalid(`config.${stray} does not belong to ${filter_type}`);
  if (config.sources?.length === 0) throwInvalid('config.sources must not be empty; leave it out for the default');
  const blank = config.keywords?.findIndex(isBlankKeyword) ?? -1;
  if (blank >= 0) throwInvalid(`config.keywords[${blank}] has no visible character`);
  if (scope === 'group' && !group_id) throwInvalid('group_id is required when scope is group');
  if (scope === 'org' && group_id) throwInvalid('group_id needs scope to be group');
  if (group_id) requireKnown(known.groups, 'group', 'group_id', [group_id]);
}
