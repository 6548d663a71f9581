// What a browser says about a request, and the cookie that it is given.
import type { IncomingHttpHeaders } from 'node:http';

const COOKIE = 'sallyport_session';
const IN_HEADER = new RegExp(`(?:^|;)\\s*${COOKIE}=([A-Za-z\\d]{43})\\s*(?:;|$)`);

export function sessionTokenIn(cookies: string | undefined): string | undefined {
  return cookies === undefined ? undefined : IN_HEADER.exec(cookies)?.[1];
}

/** TLS ends in front of the gateway, so only the browser or the proxy can say that it was used. */
export function sessionCookie(token: string, seconds: number, header: (name: string) => string | undefined): string {
  const isSecure = /^https:/i.test(header('origin') ?? '') || /^https\b/i.test(header('x-forwarded-proto') ?? '');
  return `${COOKIE}=${token}; Max-Age=${seconds}; Path=/api; HttpOnly; SameSite=Strict${isSecure ? '; Secure' : ''}`;
}

/**
 * SameSite alone would let in a sibling domain, or another port. Browsers send `Sec-Fetch-Site` only to https and loopback
 * addresses. Elsewhere `Origin` comes with everything but a plain read, whose answer another origin cannot see.
 */
export function isSameOrigin(method: string, headers: IncomingHttpHeaders): boolean {
  const { origin, host, 'sec-fetch-site': site, 'x-forwarded-host': forwarded } = headers;
  const isRead = method === 'GET' || method === 'HEAD';
  if (site !== undefined) return site === 'same-origin' || (site === 'none' && isRead);
  if (origin === undefined) return isRead;
  const own = (forwarded?.toString().split(',')[0] ?? host)?.trim().toLowerCase();
  return URL.canParse(origin) && new URL(origin).host === own;
}
