import type { AuditRecord } from '@sallyport/platform/audit-records';
import { z } from 'zod';
import type { IncomingRecord } from './seal';

const column = z.string().regex(/^[!-~]{1,200}$/);
const label = z.string().optional();
const labels = z.array(z.string()).optional();

/**
 * The fields that the columns and the hourly counts need. A message without them would fail its batch on every retry.
 */
const storable = z.object({
  id: z.uuid().lowercase(),
  timestamp: z.iso.datetime({ precision: 3 }).regex(/^[1-9]/),
  org_id: column,
  action: column,
  request_id: column,
  trace_id: column,
  actor_id: column,
  outcome: column.optional(),
  user: label,
  provider: label,
  model: label,
  finding_counts: z.array(z.object({ type: z.string() })).optional(),
  would_be: label,
  matched_rules: labels,
  shadow_rules: labels,
  degraded: labels,
});

/** Parses a message from the audit bus. Returns undefined if it is not a record that can be stored. */
export function parseIncomingRecord(body: string): IncomingRecord | undefined {
  try {
    const record = JSON.parse(body) as AuditRecord;
    return storable.safeParse(record).success ? { record, body } : undefined;
  } catch {
    return undefined;
  }
}
