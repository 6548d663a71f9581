import { type Action, ACTIONS, CATEGORIES, LOCATIONS, SOURCES } from '@sallyport/contracts/proto';
import {
  PATHS,
  UNLISTED_MODEL,
  useFindingTypeOptions,
  useIdOptions,
  useModelOptions,
  useNameOptions,
} from '../../api/lookups';
import { type FieldSpec, optionsOf, type Values } from '../../forms/spec';
import { ACTION_TEXT } from '../../text/actions';

const ACTION_HINTS: Record<Action, string> = {
  ALLOW: 'Note it, and change nothing',
  LOG_ONLY: 'Let it through, marked for review',
  ROUTE_TO: 'Send it to another model',
  REDACT: 'Replace what was found',
  REQUIRE_APPROVAL: 'Wait for a reviewer',
  CANCEL: 'Answer with nothing, and call no model',
  BLOCK: 'Refuse it',
};

const MODES = [
  { value: 'enforce', label: 'Enforce', hint: 'It acts on requests.' },
  { value: 'shadow', label: 'Shadow', hint: 'It only counts its hits.' },
];

const does =
  (...actions: Action[]) =>
  (values: Values): boolean =>
    actions.includes(values.action as Action);

function anyOf(name: string, label: string, options: FieldSpec['options'], placeholder = 'Any'): FieldSpec {
  return { name: `conditions.${name}`, label, kind: 'many', options, placeholder, isHalf: true };
}

/** By the heading that they stand under. */
export function useRuleFields(): Record<string, FieldSpec[]> {
  const [groups, models] = [useIdOptions(PATHS.groups), useModelOptions()];
  const actions = ACTIONS.map((value) => ({ value, label: ACTION_TEXT[value].verb, hint: ACTION_HINTS[value] }));
  return {
    Rule: [
      { name: 'name', label: 'Name', isHalf: true },
      { name: 'description', label: 'Description', blank: null, isHalf: true },
      { name: 'mode', label: 'Mode', kind: 'radios', options: MODES },
    ],
    'When it finds': [
      anyOf('dlp_finding_types', 'Finding types', useFindingTypeOptions()),
      anyOf('dlp_categories', 'Categories', optionsOf(CATEGORIES)),
      anyOf('dlp_locations', 'Direction', optionsOf(LOCATIONS), 'Both'),
      anyOf('sources', 'Sources', optionsOf(SOURCES)),
      anyOf(
        'dlp_tiers',
        'Tiers',
        [1, 2, 3].map((value) => ({ value, label: `Tier ${value}` })),
      ),
      {
        name: 'conditions.min_confidence',
        label: 'Least confidence',
        kind: 'number',
        placeholder: 'From 0 to 1',
        isHalf: true,
      },
    ],
    Then: [
      { name: 'action', label: 'Action', kind: 'one', options: actions, isHalf: true },
      {
        name: 'route_to',
        label: 'Target model',
        kind: 'one',
        options: models,
        blank: null,
        isHalf: true,
        when: does('ROUTE_TO'),
      },
      {
        name: 'message',
        label: 'Message to the caller',
        blank: null,
        isHalf: true,
        when: does('BLOCK', 'CANCEL', 'REQUIRE_APPROVAL'),
      },
      {
        name: 'placeholder',
        label: 'Placeholder',
        placeholder: "The route's own",
        blank: null,
        isCode: true,
        isHalf: true,
        when: does('REDACT'),
      },
      {
        name: 'reversible',
        label: 'Put the values back in the response',
        kind: 'switch',
        hint: 'On the proxy only.',
        when: does('REDACT'),
      },
    ],
    'Only for': [
      anyOf('group_ids', 'Groups', groups),
      anyOf('except_group_ids', 'Except groups', groups, 'None'),
      anyOf('providers', 'Providers', useNameOptions(PATHS.providers)),
      { ...anyOf('models', 'Models', models), other: UNLISTED_MODEL },
      anyOf('agent_ids', 'Agents', useIdOptions(PATHS.agents)),
    ],
  };
}
