import { createHmac } from 'node:crypto';
import type { SinkKind } from '@sallyport/contracts/http-api';
import type { Checkpoint, PublishedRecord } from '@sallyport/platform/audit-records';
import { VERSION } from '@sallyport/platform/runtime';

export interface Batch {
  readonly records: readonly PublishedRecord[];
  readonly checkpoints: readonly Checkpoint[];
}

/** How a batch is formatted and authenticated for one kind of sink. */
export interface SinkFormat {
  /** The path to use when the sink's URL has none. */
  readonly defaultPath: string;
  bodyOf(batch: Batch): string;
  authHeaders(secret: string, body: string): Record<string, string>;
  /** Reads how many items the sink dropped from a batch that it otherwise accepted. */
  rejectedIn?(answer: unknown): number;
}

/** A record or a checkpoint, for sinks that take a flat list. */
interface Item {
  readonly kind: 'audit' | 'checkpoint';
  readonly ms: number;
  readonly value: Partial<PublishedRecord>;
}

/** Flattens a batch. A corrupted timestamp becomes the current time, so that the sink does not refuse the batch. */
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
    authHeaders: (secret, body) => ({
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
    authHeaders: (secret) => ({ authorization: `Splunk ${secret.replace(/^Splunk +/i, '')}` }),
  },

  /** OTLP/HTTP with JSON. A secret that contains a space, such as `Basic …`, is sent as the whole header value. */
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
    authHeaders: (secret) => ({ authorization: secret.includes(' ') ? secret : `Bearer ${secret}` }),
    rejectedIn: (answer) =>
      Number((answer as { partialSuccess?: { rejectedLogRecords?: unknown } })?.partialSuccess?.rejectedLogRecords) ||
      0,
  },
};
