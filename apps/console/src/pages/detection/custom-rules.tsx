import { PLATFORM_RULE_PREFIX } from '@sallyport/contracts/proto';
import { History, Plus, Radar } from 'lucide-react';
import { useState } from 'react';
import { useList } from '../../api/hooks';
import { PATHS } from '../../api/lookups';
import type { DlpRule } from '../../api/types';
import { ConfirmDelete, RowActions } from '../../forms/collection';
import { Badge, Chips, OnOff } from '../../ui/badge';
import { Button } from '../../ui/button';
import { Card, Titled } from '../../ui/layout';
import { Empty, Loaded } from '../../ui/states';
import { type Column, Table } from '../../ui/table';
import { DlpRuleDialog } from './dlp-rule-dialog';
import { Versions } from './versions';

type Open = { kind: 'edit'; rule?: DlpRule } | { kind: 'delete' | 'history'; rule: DlpRule };

function Method({ rule: { pattern, target_rule_id } }: { rule: DlpRule }) {
  return (
    <span className="chips">
      {target_rule_id && <Badge tone="info">Overrides {target_rule_id.slice(PLATFORM_RULE_PREFIX.length)}</Badge>}
      {pattern ? <code className="clip">{pattern}</code> : !target_rule_id && 'The NER model'}
    </span>
  );
}

export function CustomRules() {
  const path = PATHS.dlpRules;
  const rules = useList<DlpRule>(`${path}?source=org`);
  const [open, setOpen] = useState<Open>();
  const close = (): void => setOpen(undefined);
  const columns: Column<DlpRule>[] = [
    { title: 'Rule', cell: ({ name, description }) => <Titled title={name} detail={description} /> },
    { title: 'Finds', cell: ({ custom_entity_type }) => <Chips values={[custom_entity_type]} /> },
    { title: 'By', cell: (rule) => <Method rule={rule} /> },
    { title: 'State', cell: ({ enabled }) => <OnOff isOn={enabled} /> },
    {
      title: 'Actions',
      kind: 'actions',
      cell: (rule) => (
        <RowActions
          name={rule.name}
          onEdit={() => setOpen({ kind: 'edit', rule })}
          onDelete={() => setOpen({ kind: 'delete', rule })}
        >
          <Button
            kind="quiet"
            icon={History}
            aria-label={`Version ${rule.version}: history of ${rule.name}`}
            onPress={() => setOpen({ kind: 'history', rule })}
          >
            {`Version ${rule.version}`}
          </Button>
        </RowActions>
      ),
    },
  ];
  const none = (
    <Empty icon={Radar} title="No custom rules yet">
      Add one for what only you would recognize, such as an account or case number.
    </Empty>
  );
  return (
    <Card
      flush
      title="Custom rules"
      about="Your own patterns, and your overrides of the built-in rules."
      actions={
        <Button kind="primary" icon={Plus} onPress={() => setOpen({ kind: 'edit' })}>
          New rule
        </Button>
      }
    >
      <Loaded query={rules}>
        {(items) => <Table label="Custom rules" columns={columns} rows={items} empty={none} />}
      </Loaded>
      {open?.kind === 'edit' && <DlpRuleDialog rule={open.rule} onClose={close} />}
      {open?.kind === 'history' && <Versions rule={open.rule} onClose={close} />}
      {open?.kind === 'delete' && (
        <ConfirmDelete noun="rule" path={path} id={open.rule.id} name={open.rule.name} onClose={close}>
          {open.rule.target_rule_id ? 'The built-in rule will apply again.' : 'Its type will no longer be found.'}
        </ConfirmDelete>
      )}
    </Card>
  );
}
