import type { Keyring } from '@sallyport/platform/crypto';
import type { Org, SiemSink } from './generated/client';

/** Decrypts an organization's retention period, in days. Null means that records are kept for ever. */
export function openRetention(keyring: Keyring, { id, retention }: Pick<Org, 'id' | 'retention'>): number | null {
  return retention && (keyring.open(retention, `retention:${id}`) as number);
}

export function sealRetention(keyring: Keyring, orgId: string, days: number | null): Uint8Array<ArrayBuffer> | null {
  return days === null ? null : keyring.seal(days, `retention:${orgId}`);
}

export interface SinkAccess {
  readonly url: string;
  readonly secret: string | null;
}

type SealedAccess = Pick<SiemSink, 'url' | 'secret'>;
type SinkName = Pick<SiemSink, 'org_id' | 'id'>;

export function openSinkAccess(keyring: Keyring, { org_id, id, url, secret }: SinkName & SealedAccess): SinkAccess {
  return {
    url: keyring.open(url, `sink-url:${org_id}:${id}`) as string,
    secret: secret && (keyring.open(secret, `sink-secret:${org_id}:${id}`) as string),
  };
}

export function sealSinkAccess(keyring: Keyring, { org_id, id }: SinkName, { url, secret }: SinkAccess): SealedAccess {
  return {
    url: keyring.seal(url, `sink-url:${org_id}:${id}`),
    secret: secret ? keyring.seal(secret, `sink-secret:${org_id}:${id}`) : null,
  };
}
