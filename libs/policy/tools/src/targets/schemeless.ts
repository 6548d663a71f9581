import { canonicalHost } from './host';
import type { KeyRole } from './key-roles';

const IPV4 = /^\d{1,3}(?:\.\d{1,3}){3}$/;
const COMMON_SUFFIX =
  /\.(?:[a-z]{2}|com|org|net|edu|gov|mil|int|info|biz|dev|app|xyz|site|online|top|cloud|tech|shop|link|onion|example|test|invalid|internal|local|localhost|xn--[\w-]+)$/;
/** Two-letter suffixes that end a file or field name more often than a host name. */
const FILE_SUFFIX = /\.(?:md|py|js|ts|sh|rs|go|rb|cs|cc|pl|pm|ps|kt|hs|ml|mk|tf|gz|xz|bz|db|so|el|ex|jl|vb|rb|in|id)$/;

/** Whether a value with no scheme is a destination. The vaguer its key, the more it must look like a host. */
export function isSchemelessUrl(text: string, role: KeyRole): boolean {
  if (role === 'path' || role === 'name' || /^(?:[/\\#?~]|\.{1,2}(?:[/\\]|$)|[a-z]:[/\\]|$)/i.test(text)) return false;
  const hasSpace = /\s/.test(text);
  if (role === 'url' && !hasSpace) return true;

  const [authority = ''] = text.split(/[/\\?#\s]/, 1);
  const hostAndPort = authority.slice(authority.lastIndexOf('@') + 1);
  const written = hostAndPort.replace(/^([^:]*|\[.*\]):\d+$/, '$1');
  const hasPort = written !== hostAndPort;
  const hasPath = /^\/(?!\d{1,3}$)/.test(text.slice(authority.length));
  const isNamedHost = role === 'url' || role === 'host';
  const isMarked = !hasSpace && (hasPort || hasPath || /^www\./i.test(text));
  if (!isNamedHost && !isMarked && (role !== 'place' || hasSpace || hostAndPort !== authority)) return false;

  const host = canonicalHost(written);
  if (host === undefined) return isNamedHost && !hasSpace && authority.includes('.');
  if (host === 'localhost' || host.startsWith('[')) return true;
  // An HTTP client accepts `7` and `2.5` as IP addresses too, but here they are taken for a number or a version.
  if (IPV4.test(host))
    return IPV4.test(written) || (isNamedHost && !host.startsWith('0.') && !/^\d{1,2}(?:\.\d+){1,2}$/.test(written));
  return isNamedHost ? host.includes('.') : COMMON_SUFFIX.test(host) && !FILE_SUFFIX.test(host);
}
