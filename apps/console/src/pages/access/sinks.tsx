import type { SinkKind } from '@sallyport/contracts/http-api';
import { PATHS } from '../../api/lookups';
import type { Sink } from '../../api/types';
import { Collection } from '../../forms/collection';
import { sinkCondition } from '../../text/health';
import { State } from '../../ui/badge';
import { Titled } from '../../ui/layout';
import { Relative } from '../../ui/time';

const KINDS: Record<SinkKind, string> = { webhook: 'Webhook', splunk_hec: 'Splunk HEC', otlp: 'OTLP logs' };

function Delivery({ sink }: { sink: Sink }) {
  const { tone, text } = sinkCondition(sink);
  return (
    <div className="titled">
      <State tone={tone}>{text}</State>
      {sink.delivery.failures > 0 && <span className="muted">{sink.delivery.last_error}</span>}
    </div>
  );
}

export function Sinks() {
  return (
    <Collection<Sink>
      title="SIEM sinks"
      about="Each gets every audit record in order, and catches up after an outage."
      noun="sink"
      path={PATHS.sinks}
      everyMs={5000}
      defaults={{ kind: 'webhook', enabled: true }}
      columns={[
        { title: 'Sink', cell: ({ name, kind }) => <Titled title={name} detail={KINDS[kind as SinkKind]} /> },
        { title: 'URL', cell: ({ url }) => <code className="clip">{url}</code> },
        { title: 'Delivery', cell: (sink) => <Delivery sink={sink} /> },
        {
          title: 'Last delivered',
          cell: ({ delivery: { last_delivered_at: time } }) => (time ? <Relative time={time} /> : 'Never'),
        },
      ]}
      fields={[
        { name: 'name', label: 'Name' },
        {
          name: 'kind',
          label: 'Kind',
          kind: 'radios',
          options: Object.entries(KINDS).map(([value, label]) => ({ value, label })),
        },
        { name: 'url', label: 'URL' },
        {
          name: 'secret',
          label: 'Secret',
          kind: 'secret',
          hint: "A webhook's signing secret, or a collector's token. Left blank, a stored one is kept.",
        },
        { name: 'backfill', label: 'Send the whole log, from its oldest record', kind: 'switch' },
        { name: 'enabled', label: 'On', kind: 'switch' },
      ]}
    />
  );
}
