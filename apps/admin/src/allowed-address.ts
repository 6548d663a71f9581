import { RequestError } from '@sallyport/contracts/proto';
import type { ReadContext } from '@sallyport/platform/admin-rpc';
import { objectionToHost } from '@sallyport/platform/egress-guard';

/** An early word for the admin. What counts is the check of each address that is connected to. */
export function requireAllowed({ settings }: ReadContext, field: string, url: string | null | undefined): void {
  const objection = url && objectionToHost(new URL(url).hostname, settings.privateEgress);
  if (objection) throw new RequestError('invalid', `${field} ${objection}`);
}
