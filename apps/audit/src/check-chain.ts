import type { ChainProblem } from '@sallyport/contracts/http-api';
import type { CheckChainResponse } from '@sallyport/contracts/proto';
import { headAt, isFounding, linkAfter, type Place } from '@sallyport/platform/audit-records';
import type { ChainReader, Entry } from './chain-reader';

/** Stands for `first_broken` when every record that is there is sound, but the chain should end elsewhere. */
const END = 'end';

/** Walks an organization's chain up to where its head stood when the walk began. */
export async function checkChain(reader: ChainReader, signal?: AbortSignal): Promise<CheckChainResponse> {
  const { pruned, last, isCut, planted } = await reader.ends();
  let records = 0;
  let previous = pruned;
  const broken = (firstBroken: string, problem: ChainProblem): CheckChainResponse => ({
    records,
    firstBroken,
    problem,
    brokenSeq: problem === 'planted' ? undefined : previous.seq + 1,
  });

  for await (const entry of reader.walk(pruned.seq, last, signal)) {
    if (!entry.isSound) return broken(entry.id, await problemOf(reader, previous, entry, last, signal));
    previous = entry;
    records += 1;
  }
  if (planted) return broken(planted, 'planted');
  // Records may also go while the walk is under way. Only retention may take them.
  const hasShrunk = previous.seq < last && (await reader.ends()).pruned.seq < last;
  return isCut || hasShrunk ? broken(END, 'cut') : { records };
}

/** Why `entry` does not follow `previous`. If the record that does is further on, it was moved there. */
async function problemOf(
  reader: ChainReader,
  previous: Place,
  entry: Entry,
  last: number,
  signal?: AbortSignal,
): Promise<ChainProblem> {
  const { mac, orgId } = reader;
  const head = headAt(mac, previous);
  const follows = ({ link, record }: Entry): boolean => link === linkAfter(mac, orgId, head, record.integrity_hash);
  const isInPlace = entry.seq === previous.seq + 1;
  if (follows(entry)) {
    if (!isInPlace) return 'reordered';
    return entry.seq === 1 && !isFounding(entry.record) ? 'removed' : 'edited';
  }
  for await (const later of reader.walk(entry.seq, last, signal)) if (follows(later)) return 'reordered';
  return isInPlace ? 'edited' : 'removed';
}
