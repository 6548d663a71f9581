import { createHmac } from 'node:crypto';
import type { SinkKind } from '@sallyport/contracts/http-api';
import type { Checkpoint, PublishedRecord } from '@sallyport/platform/audit-records';
import { VERSION } from '@sallyport/platform/runtime';

export interface Batch {
  readonly records: readonly PublishedRecord[];
  readonly checkpoints: readonly Checkpoint[];
}

/** How one kind of sink takes a batch. */
export interface SinkFormat {
  /** For a URL that names only a host. */
  readonly defaultPath: string;
  bodyOf(batch: Batch): string;
  credentialOf(secret: string, body: string): Record<string, string>;
  /** How many items a successful answer says were dropped all the same. */
  rejectedIn?(answer: unknown): number;
}

/** A record or a checkpoint, for sinks that take a flat list. */
interface Item {
  readonly kind: 'audit' | 'checkpoint';
  readonly ms: number;
  readonly value: Partial<PublishedRecord>;
}

/** A time that has been spoilt in the database must not make the sink refuse the whole batch. */
function itemsOf({ records, checkpoints }: Batch): Item[] {
  const msOf = (time: string): number => Math.max(0, Date.parse(time)) || Date.now();
  return [
    ...records.map((value) => ({ kind: 'audit' as const, ms: msOf(value.timestamp), value })),
    ...checkpoints.map((value) => ({ kind: 'checkpoint' as const, ms: msOf(value.signed_at), value })),
  ];
}

function attributes(values: Record<string, unknown>): object[] {
  return Object.entries(values).flatMap(([key, value]) =>
    typeof value === 'string' ? { key, value: { stringValue: value } } : [],
  );
}

/** OTLP's JSON has 64-bit numbers as strings, and enumerations as numbers. */
function logRecordOf({ kind, ms, value }: Item): object {
  const isWarning = value.outcome === 'BLOCK' || value.outcome === 'CANCEL' || value.error !== undefined;
  return {
    timeUnixNano: `${ms}000000`,
    observedTimeUnixNano: `${Date.now()}000000`,
    severityNumber: isWarning ? 13 : 9,
    severityText: isWarning ? 'WARN' : 'INFO',
    eventName: `sallyport.${kind}`,
    body: { stringValue: JSON.stringify(value) },
    attributes: attributes({
      'log.record.uid': value.id,
      'sallyport.org_id': value.org_id,
      'sallyport.action': value.action,
      'sallyport.outcome': value.outcome,
      'sallyport.request_id': value.request_id,
    }),
  };
}

export const FORMATS: Record<SinkKind, SinkFormat> = {
  webhook: {
    defaultPath: '/',
    bodyOf: (batch) => JSON.stringify(batch),
    credentialOf: (secret, body) => ({
      'x-sallyport-signature': `sha256=${createHmac('sha256', secret).update(body).digest('hex')}`,
    }),
  },

  /** The HTTP Event Collector takes objects one after another, with their times in seconds. */
  splunk_hec: {
    defaultPath: '/services/collector/event',
    bodyOf: (batch) =>
      itemsOf(batch)
        .map(({ kind, ms, value }) =>
          JSON.stringify({ time: ms / 1000, source: 'sallyport', sourcetype: `sallyport:${kind}`, event: value }),
        )
        .join('\n'),
    credentialOf: (secret) => ({ authorization: `Splunk ${secret.replace(/^Splunk +/i, '')}` }),
  },

  /** OTLP/HTTP in JSON. A secret with a space in it names its own scheme, as `Basic …` does. */
  otlp: {
    defaultPath: '/v1/logs',
    bodyOf: (batch) =>
      JSON.stringify({
        resourceLogs: [
          {
            resource: { attributes: attributes({ 'service.name': 'sallyport', 'service.version': VERSION }) },
            scopeLogs: [{ scope: { name: 'sallyport.audit' }, logRecords: itemsOf(batch).map(logRecordOf) }],
          },
        ],
      }),
    credentialOf: (secret) => ({ authorization: secret.includes(' ') ? secret : `Bearer ${secret}` }),
    rejectedIn: (answer) =>
      Number((answer as { partialSuccess?: { rejectedLogRecords?: unknown } })?.partialSuccess?.rejectedLogRecords) ||
      0,
  },
};
