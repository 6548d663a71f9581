import { useState } from 'react';
import { useList } from '../../api/hooks';
import { PATHS } from '../../api/lookups';
import type { DlpRule } from '../../api/types';
import { words } from '../../text/format';
import { Chips, OnOff, State } from '../../ui/badge';
import { Button } from '../../ui/button';
import { Dialog } from '../../ui/dialog';
import { Card, Titled } from '../../ui/layout';
import { matches, Search } from '../../ui/search';
import { Empty, Loaded } from '../../ui/states';
import { type Column, Table } from '../../ui/table';
import { DlpRuleDialog } from './dlp-rule-dialog';
import { TypeTester } from './testers';

export function BuiltInRules() {
  const rules = useList<DlpRule>(PATHS.dlpRules);
  const [search, setSearch] = useState('');
  const [open, setOpen] = useState<{ kind: 'test' | 'override'; rule: DlpRule }>();
  const close = (): void => setOpen(undefined);
  const overrideOf = ({ id }: DlpRule): DlpRule | undefined =>
    rules.data?.find(({ target_rule_id }) => target_rule_id === id);
  const columns: Column<DlpRule>[] = [
    { title: 'Rule', cell: ({ name, description }) => <Titled title={name} detail={description} /> },
    { title: 'Finds', cell: ({ custom_entity_type }) => <Chips values={[custom_entity_type]} /> },
    { title: 'Category', kind: 'tight', cell: ({ category }) => words(category) },
    {
      title: 'State',
      cell(rule) {
        const { enabled = true, pattern } = overrideOf(rule) ?? {};
        return enabled && pattern ? <State tone="info">Replaced</State> : <OnOff isOn={enabled} />;
      },
    },
    {
      title: 'Actions',
      kind: 'actions',
      cell: (rule) => (
        <span className="row-actions">
          <Button kind="quiet" aria-label={`Test ${rule.name}`} onPress={() => setOpen({ kind: 'test', rule })}>
            Test
          </Button>
          <Button aria-label={`Override ${rule.name}`} onPress={() => setOpen({ kind: 'override', rule })}>
            Override
          </Button>
        </span>
      ),
    },
  ];
  const isShown = ({ source, name, description, custom_entity_type, category }: DlpRule): boolean =>
    source === 'platform' && matches(search, name, description, custom_entity_type, category);
  const override = open && overrideOf(open.rule);
  return (
    <Card
      flush
      title="Built-in rules"
      about="Override one to switch it off, or to replace its pattern."
      actions={<Search label="Search rules" value={search} onChange={setSearch} />}
    >
      <Loaded query={rules}>
        {(all) => (
          <Table
            label="Built-in rules"
            columns={columns}
            rows={all.filter(isShown)}
            step={25}
            empty={<Empty title="No rule matches" />}
          />
        )}
      </Loaded>
      {open?.kind === 'override' && (
        <DlpRuleDialog rule={override} target={override ? undefined : open.rule} onClose={close} />
      )}
      {open?.kind === 'test' && (
        <Dialog title={`Test ${open.rule.name}`} onClose={close}>
          <div className="dialog-body">
            <p className="muted">{open.rule.description}</p>
            <TypeTester type={open.rule.custom_entity_type} />
          </div>
        </Dialog>
      )}
    </Card>
  );
}
