import { integrityHash } from './canonical';

export type Mac = (input: string) => string;

/** The end of an organization's chain. */
export interface ChainHead {
  readonly seq: number;
  readonly hash: string;
}

/** A record's place in the chain, and its link. */
export interface Place {
  readonly seq: number;
  readonly link: string;
}

export const EMPTY_CHAIN: ChainHead = { seq: 0, hash: '' };

/** What comes before the first record. */
export const ORIGIN: Place = { seq: 0, link: '' };

/** The head cannot be made from the link without the key, so a chain cannot be cut back to an earlier record. */
export function headAt(mac: Mac, { seq, link }: Place): ChainHead {
  return seq === 0 ? EMPTY_CHAIN : { seq, hash: mac(`head\n${link}`) };
}

/** The link of the record after `head`. It covers the organization, the position, the record and that head. */
export function linkAfter(mac: Mac, orgId: string, head: ChainHead, recordHash: string): string {
  return mac(`link\n${orgId}\n${head.seq + 1}\n${head.hash}\n${recordHash}`);
}

export function extendChain(mac: Mac, orgId: string, head: ChainHead, body: string): { link: string; head: ChainHead } {
  const link = linkAfter(mac, orgId, head, integrityHash(body));
  return { link, head: headAt(mac, { seq: head.seq + 1, link }) };
}

/** Vouches for a record until it joins the chain, so that a row planted in the database is never sealed. */
export function unsealedTag(mac: Mac, orgId: string, body: string): string {
  return mac(`unsealed\n${orgId}\n${integrityHash(body)}`);
}

/** Vouches that retention removed the records up to a place, so that nobody else's removal passes for that. */
export function prunedTag(mac: Mac, orgId: string, { seq, link }: Place): string {
  return mac(`pruned\n${orgId}\n${seq}\n${link}`);
}
