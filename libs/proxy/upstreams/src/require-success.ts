import { jsonIn } from '@sallyport/proxy/translators';
import type { Target } from './catalog';
import { readAll } from './events';
import { errorOf, ProviderFailure } from './failure';
import type { Reply } from './incoming';

const MAX_ERROR_BYTES = 256 * 1024;
/** Only seconds or a date are passed on. Any other text could be anything, even the provider's key. */
const RETRY_AFTER = /^(\d{1,7}(\.\d{1,3})?|\w{3}, \d\d \w{3} \d{4} [\d:]{8} GMT)$/;

/** Throws a `ProviderFailure` unless a reply has a status of success. */
export async function requireSuccess({ status, headers, body }: Reply, { provider }: Target): Promise<void> {
  if (status >= 200 && status < 300) return;
  const text = await readAll(body, MAX_ERROR_BYTES).catch(() => '');
  const message = `the provider answered ${status}`;
  if (status < 400 || status >= 500) throw new ProviderFailure(message);
  const retryAfter = RETRY_AFTER.exec(headers['retry-after']?.toString() ?? '')?.[0];
  throw new ProviderFailure(message, { status, retryAfter, error: errorOf(status, jsonIn(text), provider.key) });
}
