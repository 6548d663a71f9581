import { integrityHash } from './canonical';

export type Mac = (input: string) => string;

/** The end of an organization's chain. */
export interface ChainHead {
  readonly seq: number;
  readonly hash: string;
}

/** A record's sequence number in the chain, and its link hash. */
export interface ChainPosition {
  readonly seq: number;
  readonly link: string;
}

export const EMPTY_CHAIN: ChainHead = { seq: 0, hash: '' };

/** The position before the first record. */
export const CHAIN_START: ChainPosition = { seq: 0, link: '' };

/**
 * The chain's head after the given record. It cannot be computed from the link without the key, so nobody can truncate
 * a chain and forge a matching head.
 */
export function headAt(mac: Mac, { seq, link }: ChainPosition): ChainHead {
  return seq === 0 ? EMPTY_CHAIN : { seq, hash: mac(`head\n${link}`) };
}

/** The link hash of the record that follows `head`. It covers the organization, the `seq`, the record and the head. */
export function linkAfter(mac: Mac, orgId: string, head: ChainHead, recordHash: string): string {
  return mac(`link\n${orgId}\n${head.seq + 1}\n${head.hash}\n${recordHash}`);
}

export function extendChain(mac: Mac, orgId: string, head: ChainHead, body: string): { link: string; head: ChainHead } {
  const link = linkAfter(mac, orgId, head, integrityHash(body));
  return { link, head: headAt(mac, { seq: head.seq + 1, link }) };
}

/**
 * A tag that authenticates a record until it joins the chain, so that a row planted in the database is never sealed.
 */
export function unsealedTag(mac: Mac, orgId: string, body: string): string {
  return mac(`unsealed\n${orgId}\n${integrityHash(body)}`);
}

/** A tag that proves that retention removed the records up to a position, so that no other deletion can pass for it. */
export function prunedTag(mac: Mac, orgId: string, { seq, link }: ChainPosition): string {
  return mac(`pruned\n${orgId}\n${seq}\n${link}`);
}
