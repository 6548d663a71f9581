import { canonicalHost } from './host';
import type { Role } from './key-roles';
import { percentDecoded } from './percent';
import { mailtoFields } from './recipients';
import { isSchemelessUrl } from './schemeless';

/** Where a URL leads. A `host` is canonical, and undefined if it cannot be read. */
export type Lead =
  | { readonly kind: 'host'; readonly host: string | undefined }
  | { readonly kind: 'file'; readonly path: string }
  | { readonly kind: 'mail'; readonly field: string };

/** Clients forgive missing slashes and backslashes after these. A space makes it prose, unless it could be in a user name. */
const WEB_SCHEME = /^(?:https?|wss?|ftp):(?! (?![^/\\?#]*@)|$)[/\\]*/i;
const ANY_SCHEME = /^[a-z][a-z\d+.-]{1,31}:\/\//i;
const WRAPPER = /^(?:(?:jdbc|jar|blob|view-source|feed):){1,4}/i;
const LEADS_NOWHERE = /^(?:data:[^,@]*,|about:[a-z]+$|urn:[^@]*$|tel:\+?[\d ().-]+$)/i;
const GIT_REMOTE = /^[\w.-]{1,64}@([\w-]{1,63}(?:\.[\w-]{1,63}){1,8}):(?!\d+(?:\/|$))[\w~/][\w~/.-]*$/;
const BEFORE_NEXT_URL = /[\s,;|](?=[a-z][a-z\d+.-]{1,31}:\/\/)/i;

/** Everywhere that a value leads if it is a URL or a list of them. A sentence that mentions a URL leads nowhere. */
export function leadsOf(value: string, role: Role): Lead[] {
  const text = trimmed(value);
  if (role === 'prose' && /\s/.test(text)) return [];
  const whole = leadsOfOne(text, role);
  if (whole.length === 0) return whole;
  const parts = text.split(BEFORE_NEXT_URL);
  if (parts.length === 1 && !text.includes(' ')) return whole;
  // Read as one URL, a list or a sentence may have no readable host. That says nothing against the URLs in it.
  const urls = parts.map((part) => (trimmed(part).split(' ', 1)[0] ?? '').replace(/[,;|]$/, ''));
  const readable = [...whole, ...parts.flatMap((part) => leadsOfOne(part, role))].filter(
    (lead) => lead.kind !== 'host' || lead.host !== undefined,
  );
  const isOneName = role === 'url' && parts.length === 1;
  return [...(isOneName ? whole : readable), ...urls.flatMap((url) => leadsOfOne(url, role))];
}

function leadsOfOne(written: string, role: Role): Lead[] {
  const text = written.replace(/[\t\r\n]/g, '').replace(WRAPPER, '');
  if (/^file:[^ ]/i.test(text)) return fileLeads(text.slice('file:'.length));
  if (/^mailto:/i.test(text)) return mailtoFields(text).map((field) => ({ kind: 'mail', field }));
  if (LEADS_NOWHERE.test(text)) return [];

  const scheme = (WEB_SCHEME.exec(text) ?? ANY_SCHEME.exec(text))?.[0];
  if (scheme) {
    const rest = text.slice(scheme.length);
    // With no host, as in `unix:///run/app.sock`, it is something on this machine.
    return rest.startsWith('/') ? [{ kind: 'host', host: 'localhost' }] : hostLeads(rest);
  }
  if (role === 'path') return [];
  const remote = GIT_REMOTE.exec(text)?.[1];
  if (remote) return hostLeads(remote);
  const slashes = /^[/\\]{2,}/.exec(text)?.[0];
  if (!slashes) return isSchemelessUrl(written, role) ? hostLeads(text) : [];
  const rest = text.slice(slashes.length);
  return isSchemelessUrl(rest, role === 'url' || role === 'host' ? 'url' : 'place') ? hostLeads(rest) : [];
}

/** Browsers end the authority at a backslash and other clients do not, so a URL may lead to two hosts. */
function hostLeads(afterScheme: string): Lead[] {
  const [authority = ''] = afterScheme.split(/[/?#]/, 1);
  const readings = authority.includes('@') ? [beforeBackslash(authority), authority] : [authority];
  const hosts = readings.map((each) => canonicalHost(beforeBackslash(each.slice(each.lastIndexOf('@') + 1))));
  return [...new Set(hosts)].map((host) => ({ kind: 'host', host }));
}

function beforeBackslash(text: string): string {
  return text.split('\\', 1)[0] ?? '';
}

function fileLeads(afterScheme: string): Lead[] {
  const url = afterScheme.replaceAll('\\', '/');
  const [opening = '', host = ''] = /^\/\/(?![a-z]:)([^/]*)/i.exec(url) ?? [];
  const isHere = host === '' || host.toLowerCase() === 'localhost';
  const full = isHere ? url.slice(opening.length).replace(/^\/*(?=[a-z]:)/i, '') : url.replaceAll('/', '\\');
  // A tool that only strips the scheme takes the query and the fragment for more of the path.
  const paths = new Set([full.split(/[?#]/, 1)[0] ?? '', full]);
  const files = Array.from(paths, (path): Lead => ({ kind: 'file', path: percentDecoded(path) }));
  return isHere ? files : [...files, ...hostLeads(host)];
}

/** Without the spaces, control characters and brackets that a client or a tool drops from the ends. */
function trimmed(value: string): string {
  const start = value.search(/[^\s\p{Cc}\p{Cf}]/u);
  const text = start < 0 ? '' : value.slice(start).trimEnd();
  return /^(?:<[^<>\s]+>|"[^"\s]+"|'[^'\s]+')$/.test(text) ? text.slice(1, -1) : text;
}
