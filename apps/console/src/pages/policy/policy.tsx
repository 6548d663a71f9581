import { ACTIONS } from '@sallyport/contracts/proto';
import { ArrowUpFromLine, Plus, Scale } from 'lucide-react';
import { useState } from 'react';
import { totals, useCounts } from '../../api/counts';
import { useList } from '../../api/hooks';
import { useRulesPath } from '../../api/lookups';
import type { PolicyRule } from '../../api/types';
import { ConfirmDelete, RowActions } from '../../forms/collection';
import { ACTION_TEXT } from '../../text/actions';
import { counted, whole } from '../../text/format';
import { Badge } from '../../ui/badge';
import { Button } from '../../ui/button';
import { Confirm } from '../../ui/dialog';
import { Card, Page, Titled } from '../../ui/layout';
import { matches, Search } from '../../ui/search';
import { Empty, Loaded } from '../../ui/states';
import { type Column, Table } from '../../ui/table';
import { Toggle } from '../../ui/toggle';
import { RuleEditor } from './rule-editor';
import { RuleSentence } from './rule-sentence';

type Open = { kind: 'edit'; rule?: PolicyRule } | { kind: 'delete' | 'promote'; rule: PolicyRule };

const worstFirst = (one: PolicyRule, other: PolicyRule): number =>
  ACTIONS.indexOf(other.action) - ACTIONS.indexOf(one.action);

export default function Policy() {
  const path = useRulesPath();
  const rules = useList<PolicyRule>(path);
  const counts = useCounts('7d').data;
  const [search, setSearch] = useState('');
  const [open, setOpen] = useState<Open>();
  const close = (): void => setOpen(undefined);
  const hits = counts && { enforce: totals(counts, 'matched_rules'), shadow: totals(counts, 'shadow_rules') };
  const hitsOf = ({ id, mode }: PolicyRule): number | undefined =>
    hits && (hits[mode === 'shadow' ? 'shadow' : 'enforce'][id] ?? 0);

  const columns: Column<PolicyRule>[] = [
    {
      title: 'Rule',
      cell: (rule) => (
        <div className="titled">
          <Titled title={rule.name} />
          <RuleSentence rule={rule} />
        </div>
      ),
    },
    {
      title: 'Action',
      cell: ({ action }) => <Badge tone={ACTION_TEXT[action].tone}>{ACTION_TEXT[action].verb}</Badge>,
    },
    { title: 'Hits, 7 days', kind: 'number', cell: (rule) => (hits ? whole(hitsOf(rule) ?? 0) : '—') },
    {
      title: 'On',
      cell: ({ id, name, enabled }) => (
        <Toggle
          name={name}
          isOn={enabled}
          change={(isOn) => ({ method: 'PATCH', path: `${path}/${id}`, body: { enabled: isOn } })}
        />
      ),
    },
    {
      title: 'Actions',
      kind: 'actions',
      cell: (rule) => (
        <RowActions
          name={rule.name}
          onEdit={() => setOpen({ kind: 'edit', rule })}
          onDelete={() => setOpen({ kind: 'delete', rule })}
        >
          {rule.mode === 'shadow' && (
            <Button
              icon={ArrowUpFromLine}
              aria-label={`Promote ${rule.name}`}
              onPress={() => setOpen({ kind: 'promote', rule })}
            >
              Promote
            </Button>
          )}
        </RowActions>
      ),
    },
  ];

  const tables = (all: PolicyRule[]) => {
    const found = all
      .filter((rule) => matches(search, rule.name, rule.description, JSON.stringify(rule.conditions)))
      .sort(worstFirst);
    const shadows = found.filter(({ mode }) => mode === 'shadow');
    const none = (
      <Empty
        icon={Scale}
        title={search ? 'No enforced rule matches' : 'No rule is enforced, so findings change nothing'}
      />
    );
    return (
      <div className="stack rules">
        {shadows.length > 0 && (
          <Card
            flush
            title="In shadow"
            about="These only count what they would catch. Promote one when its hits look right."
          >
            <Table label="Shadow rules" columns={columns} rows={shadows} />
          </Card>
        )}
        <Card flush title="Enforced" about="Every rule that is on is judged, and the worst action wins.">
          <Table
            label="Enforced rules"
            columns={columns}
            rows={found.filter(({ mode }) => mode !== 'shadow')}
            empty={none}
          />
        </Card>
      </div>
    );
  };

  const promoted = open?.kind === 'promote' ? hitsOf(open.rule) : undefined;
  return (
    <Page
      title="Policy"
      about="What happens to a request once something is found in it."
      actions={
        <>
          <Search label="Search rules" value={search} onChange={setSearch} />
          <Button kind="primary" icon={Plus} onPress={() => setOpen({ kind: 'edit' })}>
            New rule
          </Button>
        </>
      }
    >
      <Loaded query={rules}>{tables}</Loaded>
      {open?.kind === 'edit' && <RuleEditor rule={open.rule} onClose={close} />}
      {open?.kind === 'delete' && (
        <ConfirmDelete noun="rule" path={path} id={open.rule.id} name={open.rule.name} onClose={close}>
          It stops applying at once.
        </ConfirmDelete>
      )}
      {open?.kind === 'promote' && (
        <Confirm
          title={`Enforce ${open.rule.name}?`}
          verb="Enforce rule"
          kind="primary"
          change={{ method: 'PATCH', path: `${path}/${open.rule.id}`, body: { mode: 'enforce', enabled: true } }}
          done="The rule is enforced"
          onClose={close}
        >
          <RuleSentence rule={open.rule} />
          {promoted !== undefined && <p>In shadow it matched {counted(promoted, 'request')} in the last 7 days.</p>}
        </Confirm>
      )}
    </Page>
  );
}
