import { RequestError } from '@sallyport/contracts/proto';
import type { ReadContext } from '@sallyport/platform/admin-rpc';
import { objectionToHost } from '@sallyport/platform/egress-guard';

/** Rejects a blocked address when it is saved, to tell the admin early. The real guard checks each connection. */
export function requireAllowed({ settings }: ReadContext, field: string, url: string | null | undefined): void {
  const problem = url && objectionToHost(new URL(url).hostname, settings.privateEgress);
  if (problem) throw new RequestError('invalid', `${field} ${problem}`);
}
