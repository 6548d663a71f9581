// What the audit log says about how requests were read.
import type { DecisionFields } from '@sallyport/platform/audit-records';
import type { Org } from '../support/org';

export type ChatRecord = DecisionFields & { readonly request_id: string };

/** In `degraded`, it means that the screen's score stands because the encoder was busy. The text was still read whole. */
const SECOND_OPINION = 'second_opinion';
const DETECTORS = ['rules', 'injection'];

/** All of an organization's records of proxied requests. */
export async function chatRecordsOf(org: Org): Promise<ChatRecord[]> {
  const { status, text } = await org.admin.get('/api/admin/audit-logs/export?action=chat_completion');
  if (status !== 200) throw new Error(`the export of the audit log answered ${status}`);
  const lines = text.split('\n').flatMap((line) => (line ? (JSON.parse(line) as Partial<ChatRecord>) : []));
  // An export may also hold signed checkpoints.
  return lines.filter((line): line is ChatRecord => line.request_id !== undefined);
}

/** Throws unless there are `count` records, and the rules and the screen read all of each one's request. */
export function requireReadWhole(records: readonly ChatRecord[], count: number): void {
  if (records.length !== count) throw new Error(`the export has ${records.length} records for ${count} requests`);
  const partial = records.filter(
    ({ detectors_run, uninspected, degraded }) =>
      !DETECTORS.every((name) => detectors_run.includes(name)) ||
      uninspected.length > 0 ||
      degraded.some((name) => name !== SECOND_OPINION),
  );
  const [first] = partial;
  if (!first) return;
  const { detectors_run, uninspected, degraded } = first;
  const evidence = JSON.stringify({ detectors_run, uninspected, degraded });
  throw new Error(`${partial.length} of ${count} requests were not read whole, such as one with ${evidence}`);
}

export function lacksSecondOpinion({ degraded }: ChatRecord): boolean {
  return degraded.includes(SECOND_OPINION);
}

/** Whether the request was found to hold an injection, be it then flagged, cut or blocked. */
export function hasInjection({ finding_counts }: ChatRecord): boolean {
  return finding_counts.some(({ type }) => type === 'PROMPT_INJECTION');
}
