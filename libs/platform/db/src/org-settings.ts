import { DEFAULT_ORG_SETTINGS, type OrgSettings } from '@sallyport/contracts/proto';
import type { Keyring } from '@sallyport/platform/crypto';
import type { Org } from './generated/client';

export function openSettings(keyring: Keyring, { id, settings }: Pick<Org, 'id' | 'settings'>): OrgSettings {
  const stored = settings ? (keyring.open(settings, `settings:${id}`) as Partial<OrgSettings>) : {};
  return { ...DEFAULT_ORG_SETTINGS, ...stored };
}

export function sealSettings(keyring: Keyring, orgId: string, settings: OrgSettings): Uint8Array<ArrayBuffer> {
  return keyring.seal(settings, `settings:${orgId}`);
}
