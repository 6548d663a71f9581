import type { PublishedRecord } from './record';

/** The CSV columns. The compiler checks them against the record's type, so no field can be left out of an export. */
const COLUMNS = Object.keys({
  seq: 0,
  id: 0,
  timestamp: 0,
  org_id: 0,
  action: 0,
  outcome: 0,
  would_be: 0,
  request_id: 0,
  trace_id: 0,
  actor_id: 0,
  user: 0,
  user_id: 0,
  group_ids: 0,
  agent_id: 0,
  tenant: 0,
  tool: 0,
  provider: 0,
  model: 0,
  requested_model: 0,
  skipped: 0,
  provider_status: 0,
  usage: 0,
  latency_ms: 0,
  finding_counts: 0,
  findings: 0,
  matched_rules: 0,
  shadow_rules: 0,
  refused_by: 0,
  filter_id: 0,
  approval_id: 0,
  flags: 0,
  sources: 0,
  detectors_run: 0,
  degraded: 0,
  uninspected: 0,
  error: 0,
  tool_decisions: 0,
  tool_preset: 0,
  score: 0,
  truth: 0,
  context: 0,
  context_truncated: 0,
  object_id: 0,
  object_name: 0,
  changed_by: 0,
  changed_fields: 0,
  reason: 0,
  target_provider: 0,
  target_model: 0,
  model_id: 0,
  details: 0,
  config_version: 0,
  rules_version: 0,
  model_version: 0,
  integrity_hash: 0,
} satisfies Record<keyof PublishedRecord, 0>) as (keyof PublishedRecord)[];

/** The header row, after the byte order mark that Excel needs to read the file as UTF-8. */
export const CSV_HEADER = `\ufeff${COLUMNS.join()}\r\n`;

/**
 * Matches where a spreadsheet formula could start. A spreadsheet that splits at semicolons or tabs ignores our quotes,
 * so for it a cell also starts after one of those characters, and after a line break.
 */
const FORMULA = /(^|[;\t\r\n])((?:[^\S\t\r\n]|")*[=+\-@＝＋－＠])/g;

export function csvCell(value: unknown): string {
  if (value === undefined) return '';
  if (typeof value === 'number') return String(value);
  const text = (typeof value === 'string' ? value.replaceAll('\0', '\ufffd') : JSON.stringify(value))
    .replace(FORMULA, "$1'$2")
    .replace(/^(?=[\t\r\n])/, "'");
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Lists and objects are written as JSON. */
export function csvRow(record: PublishedRecord): string {
  return `${COLUMNS.map((column) => csvCell(record[column])).join()}\r\n`;
}
