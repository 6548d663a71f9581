import { PATHS } from '../../api/lookups';
import type { DlpRule } from '../../api/types';
import { FormDialog } from '../../forms/form-dialog';
import type { FieldSpec, Values } from '../../forms/spec';
import { PatternTester, TypeTester } from './testers';

const KINDS = [
  { value: 'regex', label: 'Pattern', hint: 'A regular expression.' },
  { value: 'ner', label: 'Model', hint: 'Finds what its type names.' },
];
const isPattern = ({ rule_type }: Values): boolean => rule_type === 'regex';

function fieldsFor(isOverride: boolean, isNew: boolean): FieldSpec[] {
  const own: FieldSpec[] = [
    { name: 'rule_type', label: 'Found by', kind: 'radios', options: KINDS },
    {
      name: 'pattern',
      label: 'Pattern',
      isCode: true,
      blank: null,
      hint: "In the syntax of Python's re.",
      when: isPattern,
    },
    { name: 'custom_entity_type', label: 'Finding type', placeholder: 'Made from the name', blank: null, isHalf: true },
    {
      name: 'action_tier',
      label: 'Tier',
      kind: 'one',
      options: [1, 2, 3].map((value) => ({ value, label: `Tier ${value}` })),
      // A saved rule always has a tier.
      placeholder: isNew ? 'Default' : undefined,
      isHalf: true,
    },
    { name: 'enabled', label: 'On', kind: 'switch' },
  ];
  const override: FieldSpec[] = [
    {
      name: 'enabled',
      label: 'Keep finding this type',
      kind: 'switch',
      hint: 'Off, neither the built-in rule nor a pattern in its place finds anything.',
    },
    {
      name: 'pattern',
      label: 'Pattern in its place',
      isCode: true,
      blank: null,
      hint: "In the syntax of Python's re. Blank keeps the built-in one.",
    },
  ];
  return [
    { name: 'name', label: 'Name' },
    { name: 'description', label: 'Description', blank: null },
    ...(isOverride ? override : own),
    { name: 'reason', label: 'Reason for this change', hint: "Kept in the rule's history." },
  ];
}

/** For a rule of the organization's own, or with `target` for a new override of a built-in one. */
export function DlpRuleDialog({ rule, target, onClose }: { rule?: DlpRule; target?: DlpRule; onClose: () => void }) {
  const fresh = target ? { name: `${target.name}-override`, enabled: true } : { rule_type: 'regex', enabled: true };
  const saved = rule ?? target;
  return (
    <FormDialog
      title={target && `Override ${target.name}`}
      noun={target || rule?.target_rule_id ? 'override' : 'rule'}
      path={PATHS.dlpRules}
      id={rule?.id}
      fields={fieldsFor(Boolean(target ?? rule?.target_rule_id), !rule)}
      initial={rule ? { ...rule, rule_type: rule.rule_type === 'regex' ? 'regex' : 'ner' } : fresh}
      fixed={target && { rule_type: 'regex', target_rule_id: target.id }}
      onClose={onClose}
      aside={({ body, values }) => {
        if (saved && !body.pattern) return <TypeTester type={saved.custom_entity_type} />;
        return target || isPattern(values) ? (
          <PatternTester pattern={body.pattern} />
        ) : (
          <p className="muted">A rule for the model can be tested once it is saved.</p>
        );
      }}
    />
  );
}
