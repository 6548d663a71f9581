import { z } from 'zod';
import { collection } from '../collection';
import { httpUrl, name, storedText, word } from '../fields';

export const SINK_KINDS = ['webhook', 'splunk_hec', 'otlp'] as const;
export type SinkKind = (typeof SINK_KINDS)[number];

export const siemSinks = collection({
  path: '/api/admin/siem-sinks',
  object: 'siem_sink',
  noun: 'SIEM sink',
  fields: {
    name,
    kind: word(SINK_KINDS),
    url: httpUrl('secret'),
    secret: storedText(8192).nullish().describe("A webhook's signing secret, or a collector's token. Never returned."),
    enabled: z.boolean().optional(),
    backfill: z.boolean().optional().describe('Send the whole log from its oldest record, not only what is new.'),
  },
  item: {
    id: z.string(),
    name: z.string(),
    kind: z.string(),
    url: z.string(),
    has_secret: z.boolean(),
    enabled: z.boolean(),
    created_at: z.string(),
    delivery: z.object({
      delivered_seq: z.int().describe('The last record that the sink has accepted, or that came before the sink.'),
      lag_records: z.int(),
      lag_seconds: z.int().describe('The age of the next record to be sent.'),
      last_delivered_at: z.string().nullable(),
      failures: z.int().describe('In a row.'),
      last_error: z.string().nullable(),
      next_attempt_at: z.string().nullable().describe('While it is backing off.'),
    }),
  },
});
