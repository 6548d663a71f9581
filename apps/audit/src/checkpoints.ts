import { type Checkpoint, type CheckpointSigner, RunDigest } from '@sallyport/platform/audit-records';
import type { ChainBounds, ChainEntry } from './chain-reader';

export type LogRange = Pick<Checkpoint, 'org_id' | 'log_first_seq' | 'log_last_seq'>;

/**
 * The range that checkpoints give for the whole log. A truncated chain had at least one more record, so its range is
 * one longer than what is stored, and the rest can never pass for a complete log.
 */
export function logRangeOf(orgId: string, { pruned, last, isTruncated }: ChainBounds): LogRange {
  return { org_id: orgId, log_first_seq: pruned.seq + 1, log_last_seq: last + Number(isTruncated) };
}

/** Signs a checkpoint for each run of valid records in a page. A broken record gets none, so any verifier sees it. */
export function signCheckpoints(signer: CheckpointSigner, entries: readonly ChainEntry[], log: LogRange): Checkpoint[] {
  const checkpoints: Checkpoint[] = [];
  let run: { first_seq: number; digest: RunDigest } | undefined;
  entries.forEach(({ seq, record, isValid }, index) => {
    if (!isValid) return;
    run ??= { first_seq: seq, digest: new RunDigest() };
    run.digest.add(record.integrity_hash);
    if (entries[index + 1]?.isValid) return;
    checkpoints.push(signer.sign({ ...log, first_seq: run.first_seq, last_seq: seq, digest: run.digest.end() }));
    run = undefined;
  });
  return checkpoints;
}
