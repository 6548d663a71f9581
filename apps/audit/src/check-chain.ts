import type { ChainProblem } from '@sallyport/contracts/http-api';
import type { CheckChainResponse } from '@sallyport/contracts/proto';
import { type ChainPosition, headAt, isOrgCreation, linkAfter } from '@sallyport/platform/audit-records';
import type { ChainEntry, ChainReader } from './chain-reader';

/** The value of `first_broken` when every stored record is valid, but records are missing from the end. */
const END = 'end';

/** Verifies an organization's chain, up to the record that was the newest when the check began. */
export async function checkChain(reader: ChainReader, signal?: AbortSignal): Promise<CheckChainResponse> {
  const { pruned, last, isTruncated, plantedId } = await reader.bounds();
  let records = 0;
  let previous = pruned;
  const broken = (firstBroken: string, problem: ChainProblem): CheckChainResponse => ({
    records,
    firstBroken,
    problem,
    brokenSeq: problem === 'planted' ? undefined : previous.seq + 1,
  });

  for await (const entry of reader.walk(pruned.seq, last, signal)) {
    if (!entry.isValid) return broken(entry.id, await diagnoseBreak(reader, previous, entry, last, signal));
    previous = entry;
    records += 1;
  }
  if (plantedId) return broken(plantedId, 'planted');
  // Records may also be deleted while the check runs. That is tampering unless retention deleted them.
  const hasShrunk = previous.seq < last && (await reader.bounds()).pruned.seq < last;
  return isTruncated || hasShrunk ? broken(END, 'cut') : { records };
}

/** Works out why `entry` does not follow `previous`. If the right record is found later on, it was moved. */
async function diagnoseBreak(
  reader: ChainReader,
  previous: ChainPosition,
  entry: ChainEntry,
  last: number,
  signal?: AbortSignal,
): Promise<ChainProblem> {
  const { mac, orgId } = reader;
  const head = headAt(mac, previous);
  const follows = ({ link, record }: ChainEntry): boolean =>
    link === linkAfter(mac, orgId, head, record.integrity_hash);
  const isInPlace = entry.seq === previous.seq + 1;
  if (follows(entry)) {
    if (!isInPlace) return 'reordered';
    return entry.seq === 1 && !isOrgCreation(entry.record) ? 'removed' : 'edited';
  }
  for await (const later of reader.walk(entry.seq, last, signal)) if (follows(later)) return 'reordered';
  return isInPlace ? 'edited' : 'removed';
}
