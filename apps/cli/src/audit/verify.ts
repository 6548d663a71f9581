import { createReadStream } from 'node:fs';
import { auditChain, auditExport, type ChainProblem, type ChainReport } from '@sallyport/contracts/http-api';
import { ExportCheck, type TrustAnchors } from '@sallyport/platform/audit-records';
import { Settings, StartupError } from '@sallyport/platform/runtime';
import { whyUnreadable } from '../check/read-input';
import { printable } from '../check/report';
import { ServerClient } from '../server-client';
import { linesOf } from './lines';
import { readTrustAnchors } from './trust';

const BROKEN_STATUS = 3;

export interface VerifyOptions {
  readonly publicKey?: string;
  readonly checkpoint?: string;
  readonly json?: boolean;
}

interface Result {
  readonly report: { readonly ok: boolean } & Record<string, unknown>;
  readonly lines: readonly string[];
}

const PROBLEMS: Record<ChainProblem, (report: ChainReport) => string> = {
  edited: ({ seq, first_broken }) => `record ${seq} (${first_broken}) was changed, or stands in another's place`,
  removed: ({ seq, first_broken }) => `record ${seq} was removed; the next that is there is ${first_broken}`,
  reordered: ({ seq, first_broken }) => `record ${seq} was moved; the first that is out of place is ${first_broken}`,
  planted: ({ first_broken }) => `row ${first_broken} is not part of the chain, and was not written by Sallyport`,
  cut: ({ seq }) => `it was cut short, from record ${seq} on`,
};

export async function verifyAudit(file: string | undefined, options: VerifyOptions): Promise<void> {
  const trust = await readTrustAnchors(options);
  const { report, lines } = await (file === undefined
    ? verifyOnServer(trust)
    : verifyExport(file === '-' ? process.stdin : createReadStream(file), file, trust));
  console.log(options.json ? JSON.stringify(report) : lines.map(printable).join('\n'));
  if (!report.ok) process.exitCode = BROKEN_STATUS;
}

/**
 * Asks the server to verify its own chain. If the auditor gave a key or a checkpoint, its export is checked here too.
 */
async function verifyOnServer(trust: TrustAnchors): Promise<Result> {
  const server = new ServerClient(new Settings(process.env));
  const report = await server.send<ChainReport>('GET', auditChain.path);
  if (report.problem) return { report, lines: [`BROKEN: ${PROBLEMS[report.problem](report)}.`] };
  if (trust.publicKey || trust.witness)
    return verifyExport(await server.download(auditExport.path), 'the export', trust);
  return { report, lines: [`OK: the chain of ${report.records} records is unbroken.`] };
}

async function verifyExport(bytes: AsyncIterable<Uint8Array>, name: string, trust: TrustAnchors): Promise<Result> {
  const check = new ExportCheck(trust);
  try {
    for await (const line of linesOf(bytes)) check.add(line);
  } catch (error) {
    throw new StartupError(`cannot read ${name}: ${whyUnreadable(error)}`);
  }
  const failure = check.end();
  const { records, opening, isWitnessed } = check;
  if (failure?.problem === 'unreadable' && !opening)
    throw new StartupError(`${name} is not an export in NDJSON, one record to a line; a CSV export cannot be checked`);
  if (failure || !opening) {
    const place = failure?.line
      ? ` at line ${failure.line}${failure.first_broken ? ` (${failure.first_broken})` : ''}`
      : '';
    return { report: { ok: false, records, ...failure }, lines: [`BROKEN${place}: ${failure?.message}.`] };
  }

  const { org_id, log_first_seq: first_seq, log_last_seq: last_seq, signed_at, public_key } = opening;
  const isKeyKnown = Boolean(trust.publicKey ?? trust.witness);
  const witnessed = isWitnessed
    ? "It holds the checkpoint's records."
    : "Retention has removed records that the checkpoint covers, so only the log's length was held to it.";
  return {
    report: {
      ...{ ok: true, records, org_id, first_seq, last_seq, signed_at, public_key },
      ...{ key_checked: isKeyKnown, checkpoint_matched: trust.witness && isWitnessed },
    },
    lines: [
      `OK: records ${first_seq} to ${last_seq} are the whole log of organization ${org_id} at ${signed_at}.`,
      `Signed by ${public_key}.`,
      ...(isKeyKnown
        ? []
        : ["Anyone can make a key. Pass the server's as --public-key to prove where this came from."]),
      ...(trust.witness ? [witnessed] : []),
    ],
  };
}
