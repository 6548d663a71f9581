import type { Simulated } from '@sallyport/contracts/http-api';
import { isAtLeast } from '@sallyport/contracts/proto';
import { useList } from '../../api/hooks';
import { useRulesPath } from '../../api/lookups';
import type { PolicyRule } from '../../api/types';
import { ACTION_TEXT } from '../../text/actions';
import { percent, words } from '../../text/format';
import { Chips, OutcomeBadge } from '../../ui/badge';
import { Card, Facts } from '../../ui/layout';
import { MarkedText } from '../../ui/marked-text';
import { Notice } from '../../ui/states';
import { type Column, Table } from '../../ui/table';
import { RuleSentence } from '../policy/rule-sentence';
import type { Kind } from './kinds';

const COLUMNS: Column<Simulated['dlp_findings'][number]>[] = [
  { title: 'Finding', cell: ({ type }) => <strong>{type}</strong> },
  { title: 'Found by', cell: ({ rule }) => rule },
  { title: 'Tier', kind: 'number', cell: ({ tier }) => tier },
  { title: 'Confidence', kind: 'number', cell: ({ confidence }) => percent(confidence) },
];

function Decision({ result }: { result: Simulated }) {
  const {
    outcome,
    effective_action,
    decided_by,
    refused_by,
    message,
    route_to,
    policy_rules_evaluated,
    degraded,
    uninspected,
  } = result;
  const rule = useList<PolicyRule>(useRulesPath(), { aside: 'the policy rules' }).data?.find(
    ({ id }) => id === decided_by,
  );
  const decider = policy_rules_evaluated.find(({ rule_id }) => rule_id === decided_by);
  const others = policy_rules_evaluated
    .filter((each) => each.matched && each !== decider)
    .map(({ name, mode }) => (mode === 'shadow' ? `${name} (shadow)` : name));
  const gaps = [...degraded, ...uninspected];
  const why = refused_by
    ? words(refused_by)
    : (decider?.name ?? (outcome === 'ALLOW' ? 'No rule matched' : 'A failed detector'));
  return (
    <Card
      title={
        <span className="row">
          Policy <OutcomeBadge outcome={outcome} />
        </span>
      }
    >
      {gaps.length > 0 && <Notice tone="caution">This text was not wholly inspected: {gaps.join(', ')}.</Notice>}
      {effective_action !== outcome && <Notice tone="info">In monitor mode it would go ahead unchanged.</Notice>}
      <Facts
        facts={{
          'Decided by': <strong>{why}</strong>,
          'Which says': rule && <RuleSentence rule={rule} />,
          Message: message,
          'Routed to': route_to,
          'Also matched': others.length > 0 && <Chips values={others} />,
        }}
      />
    </Card>
  );
}

export function Result({ kind, text, result }: { kind: Kind; text: string; result: Simulated }) {
  const { outcome, dlp_findings, redacted_prompt, redacted_response } = result;
  const title = `What the ${kind.isInbound ? 'model' : 'client'} would get${kind.source === 'tool_call' ? ', if the tool guard lets it through' : ''}`;
  return (
    <>
      <Decision result={result} />
      <Card flush title="Findings" about={dlp_findings.length === 0 && 'Nothing was found.'}>
        {dlp_findings.length > 0 && (
          <div className="card-body">
            <MarkedText
              label="The text, with its findings"
              text={text}
              marks={dlp_findings.map((finding) => ({ ...finding, label: finding.type }))}
            />
          </div>
        )}
        <Table label="Findings" columns={COLUMNS} rows={dlp_findings} step={10} />
      </Card>
      <Card title={title}>
        {isAtLeast(outcome, 'REQUIRE_APPROVAL') ? (
          <p className="muted">
            Nothing
            {outcome === 'REQUIRE_APPROVAL'
              ? ', until a reviewer approves'
              : `: the request is ${ACTION_TEXT[outcome].past.toLowerCase()}`}
            .
          </p>
        ) : (
          <MarkedText label={title} text={redacted_response ?? redacted_prompt} />
        )}
      </Card>
    </>
  );
}
