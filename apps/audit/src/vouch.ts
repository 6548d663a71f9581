import { type Checkpoint, type CheckpointSigner, RunDigest } from '@sallyport/platform/audit-records';
import type { Ends, Entry } from './chain-reader';

export type LogSpan = Pick<Checkpoint, 'org_id' | 'log_first_seq' | 'log_last_seq'>;

/** A chain that was cut had at least one record more, so what is left is never vouched for as whole. */
export function spanOf(orgId: string, { pruned, last, isCut }: Ends): LogSpan {
  return { org_id: orgId, log_first_seq: pruned.seq + 1, log_last_seq: last + Number(isCut) };
}

/** A checkpoint for each run of sound records in a page. A broken record gets none, so it stands out to any reader. */
export function vouchFor(signer: CheckpointSigner, entries: readonly Entry[], log: LogSpan): Checkpoint[] {
  const checkpoints: Checkpoint[] = [];
  let run: { first_seq: number; digest: RunDigest } | undefined;
  entries.forEach(({ seq, record, isSound }, index) => {
    if (!isSound) return;
    run ??= { first_seq: seq, digest: new RunDigest() };
    run.digest.add(record.integrity_hash);
    if (entries[index + 1]?.isSound) return;
    checkpoints.push(signer.sign({ ...log, first_seq: run.first_seq, last_seq: seq, digest: run.digest.end() }));
    run = undefined;
  });
  return checkpoints;
}
