import { canonicalHost } from './host';
import type { KeyRole } from './key-roles';
import { percentDecoded } from './percent';
import { mailtoFields } from './recipients';
import { isSchemelessUrl } from './schemeless';

/** Where a URL points. A `host` is canonical, or undefined if it cannot be parsed. */
export type Destination =
  | { readonly kind: 'host'; readonly host: string | undefined }
  | { readonly kind: 'file'; readonly path: string }
  | { readonly kind: 'mail'; readonly field: string };

/**
 * Clients accept missing slashes, or backslashes, after these schemes. A space after the colon means prose, unless the
 * space could be part of a user name.
 */
const WEB_SCHEME = /^(?:https?|wss?|ftp):(?! (?![^/\\?#]*@)|$)[/\\]*/i;
const ANY_SCHEME = /^[a-z][a-z\d+.-]{1,31}:\/\//i;
const WRAPPER = /^(?:(?:jdbc|jar|blob|view-source|feed):){1,4}/i;
const NO_DESTINATION = /^(?:data:[^,@]*,|about:[a-z]+$|urn:[^@]*$|tel:\+?[\d ().-]+$)/i;
const GIT_REMOTE = /^[\w.-]{1,64}@([\w-]{1,63}(?:\.[\w-]{1,63}){1,8}):(?!\d+(?:\/|$))[\w~/][\w~/.-]*$/;
const BEFORE_NEXT_URL = /[\s,;|](?=[a-z][a-z\d+.-]{1,31}:\/\/)/i;

/** The destinations of a value that is a URL or a list of URLs. A sentence that only mentions a URL has none. */
export function destinationsOf(value: string, role: KeyRole): Destination[] {
  const text = trimmed(value);
  if (role === 'prose' && /\s/.test(text)) return [];
  const whole = destinationsOfUrl(text, role);
  if (whole.length === 0) return whole;
  const parts = text.split(BEFORE_NEXT_URL);
  if (parts.length === 1 && !text.includes(' ')) return whole;
  // Parsed as one URL, a list or a sentence may have no valid host. That must not count against the URLs in it.
  const urls = parts.map((part) => (trimmed(part).split(' ', 1)[0] ?? '').replace(/[,;|]$/, ''));
  const readable = [...whole, ...parts.flatMap((part) => destinationsOfUrl(part, role))].filter(
    (destination) => destination.kind !== 'host' || destination.host !== undefined,
  );
  const isOneName = role === 'url' && parts.length === 1;
  return [...(isOneName ? whole : readable), ...urls.flatMap((url) => destinationsOfUrl(url, role))];
}

function destinationsOfUrl(written: string, role: KeyRole): Destination[] {
  const text = written.replace(/[\t\r\n]/g, '').replace(WRAPPER, '');
  if (/^file:[^ ]/i.test(text)) return fileDestinations(text.slice('file:'.length));
  if (/^mailto:/i.test(text)) return mailtoFields(text).map((field) => ({ kind: 'mail', field }));
  if (NO_DESTINATION.test(text)) return [];

  const scheme = (WEB_SCHEME.exec(text) ?? ANY_SCHEME.exec(text))?.[0];
  if (scheme) {
    const rest = text.slice(scheme.length);
    // A URL with no host, such as `unix:///run/app.sock`, points at the local machine.
    return rest.startsWith('/') ? [{ kind: 'host', host: 'localhost' }] : hostDestinations(rest);
  }
  if (role === 'path') return [];
  const remote = GIT_REMOTE.exec(text)?.[1];
  if (remote) return hostDestinations(remote);
  const slashes = /^[/\\]{2,}/.exec(text)?.[0];
  if (!slashes) return isSchemelessUrl(written, role) ? hostDestinations(text) : [];
  const rest = text.slice(slashes.length);
  return isSchemelessUrl(rest, role === 'url' || role === 'host' ? 'url' : 'place') ? hostDestinations(rest) : [];
}

/** Browsers end the authority at a backslash and other clients do not, so a URL may lead to two hosts. */
function hostDestinations(afterScheme: string): Destination[] {
  const [authority = ''] = afterScheme.split(/[/?#]/, 1);
  const authorities = authority.includes('@') ? [beforeBackslash(authority), authority] : [authority];
  const hosts = authorities.map((each) => canonicalHost(beforeBackslash(each.slice(each.lastIndexOf('@') + 1))));
  return [...new Set(hosts)].map((host) => ({ kind: 'host', host }));
}

function beforeBackslash(text: string): string {
  return text.split('\\', 1)[0] ?? '';
}

function fileDestinations(afterScheme: string): Destination[] {
  const url = afterScheme.replaceAll('\\', '/');
  const [opening = '', host = ''] = /^\/\/(?![a-z]:)([^/]*)/i.exec(url) ?? [];
  const isHere = host === '' || host.toLowerCase() === 'localhost';
  const full = isHere ? url.slice(opening.length).replace(/^\/*(?=[a-z]:)/i, '') : url.replaceAll('/', '\\');
  // A tool that only strips the scheme treats the query and the fragment as part of the path.
  const paths = new Set([full.split(/[?#]/, 1)[0] ?? '', full]);
  const files = Array.from(paths, (path): Destination => ({ kind: 'file', path: percentDecoded(path) }));
  return isHere ? files : [...files, ...hostDestinations(host)];
}

/** Strips the spaces, control characters, brackets and quotes that a client or a tool would drop from the ends. */
function trimmed(value: string): string {
  const start = value.search(/[^\s\p{Cc}\p{Cf}]/u);
  const text = start < 0 ? '' : value.slice(start).trimEnd();
  return /^(?:<[^<>\s]+>|"[^"\s]+"|'[^'\s]+')$/.test(text) ? text.slice(1, -1) : text;
}
