import { hash } from 'node:crypto';

/**
 * JSON with sorted keys and no white space, as in RFC 8785, so that anyone can hash a record again.
 * NULs and lone surrogates come out escaped, which lets PostgreSQL store the result as text.
 */
export function canonicalJson(value: unknown): string {
  if (typeof value === 'string') return quoted(value);
  if (typeof value !== 'object' || value === null) return JSON.stringify(value) ?? 'null';
  if (Array.isArray(value)) return `[${value.map(canonicalJson).join()}]`;
  let members = '';
  for (const key of Object.keys(value).sort()) {
    const member = (value as Record<string, unknown>)[key];
    if (member !== undefined) members += `${members && ','}${quoted(key)}:${canonicalJson(member)}`;
  }
  return `{${members}}`;
}

const PLAIN = /^[\w.:-]*$/;

/** Most of a record's strings need no escapes, and a test is quicker than the call to write them. */
function quoted(text: string): string {
  return PLAIN.test(text) ? `"${text}"` : JSON.stringify(text);
}

/** The `integrity_hash` of a record's canonical JSON. */
export function integrityHash(body: string): string {
  return `sha256:${hash('sha256', body)}`;
}
