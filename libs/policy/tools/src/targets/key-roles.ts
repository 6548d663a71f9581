import { snakeCase } from '../json/key-words';

/** What kind of value a JSON key suggests. */
export type KeyRole =
  /** A URL or a host, however it is written. */
  | 'url'
  /** A destination only if it looks like a host, since an `endpoint` may also be just `users`. */
  | 'host'
  | 'path'
  /** A path, a destination or neither, depending on what it looks like. An example is the key `target`. */
  | 'place'
  /** A path only if it looks like one. An example is the key `source`. */
  | 'origin'
  | 'recipient'
  /** A shell command line, or one word of it. */
  | 'command'
  /** A name that may start with a domain, such as `k8s.io/v1`. It is a destination only if it has a scheme. */
  | 'name'
  /** Text meant for a person to read. */
  | 'prose'
  | 'other';

const RECIPIENT = '(?:to|cc|bcc|recipients?)';

/** Patterns for keys in snake case. The first that matches gives the role. */
const ROLES: readonly (readonly [KeyRole, RegExp])[] = [
  [
    'recipient',
    new RegExp(
      `^(?:(?:e_?mail|mail|send|forward)_?)?${RECIPIENT}(?:_?(?:e?mails?|address(?:es)?|addrs?|list|recipients?))*$|_recipients?$`,
    ),
  ],
  ['url', /(?:^|_)(?:(?:base|webhook|callback)?ur[li]s?|hrefs?|hosts?|host_?names?)(?:_list)?$/],
  ['host', /(?:^|_)(?:endpoints?|webhooks?|callbacks?|domains?|servers?|(?:web)?sites?|links?|proxy|origin|fqdn)$/],
  ['other', /(?:^|_)(?:json|x|jmes|url|uri|api|http|request|route|field|property|import|svg|clip|career)_paths?$/],
  [
    'path',
    /(?:^|_)(?:(?:file|dir|folder)?paths?|files?|dirs?|director(?:y|ies)|folders?|(?:file|dir|path)_?names?|cwd|(?:work|out)dir|(?:in|out)file)(?:_list)?$|^(?:path|file|dir)_(?:to|from|in|out|old|new|src|dst|[ab])$/,
  ],
  ['place', /^(?:targets?|destinations?|dest|dst|address|addr|remote|ip|ip_address)$/],
  ['origin', /^(?:sources?|src|from|input|output|out|location|root|attachments?)$/],
  ['command', /(?:^|_)(?:commands?|cmds?|(?:command|cmd)_?line|argv|script|shell|bash)$/],
  ['name', /(?:^|_)(?:api_version|package|module|namespace)$/],
  ['prose', /(?:^|_)(?:text|body|message|content|subject|title|description|summary|comment|notes?|prompt|query)$/],
];

export function roleOfKey(key: string): KeyRole {
  const words = snakeCase(key);
  return ROLES.find(([, shape]) => shape.test(words))?.[0] ?? 'other';
}

/** The role of a key inside an object that has a role of its own, as in `{"to": [{"address": ...}]}`. */
export function roleWithin(outer: KeyRole, key: string, own: KeyRole): KeyRole {
  if (outer === 'recipient') return own === 'other' || own === 'place' ? outer : own;
  if (own !== 'other') return own;
  return /^(?:value|\d{1,6})$/.test(key) || (outer === 'path' && key === 'name') ? outer : own;
}
