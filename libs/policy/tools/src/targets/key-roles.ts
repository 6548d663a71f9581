import { snakeCase } from '../json/key-words';

/** What a key says that its value is. */
export type Role =
  /** A URL or a host, however it is written. */
  | 'url'
  /** A destination if it has the shape of a host: `endpoint` may also be `users`. */
  | 'host'
  | 'path'
  /** A path, a destination or neither, as its shape tells: `target`. */
  | 'place'
  /** A path if it has the shape of one: `source`. */
  | 'origin'
  | 'recipient'
  /** A line for a shell, or a word of one. */
  | 'command'
  /** A name that may open with a domain, as `k8s.io/v1` does. Only a scheme makes it a destination. */
  | 'name'
  /** Text for a reader. */
  | 'prose'
  | 'other';

const RECIPIENT = '(?:to|cc|bcc|recipients?)';

/** The first that fits a key in snake case. */
const ROLES: readonly (readonly [Role, RegExp])[] = [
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

export function roleOfKey(key: string): Role {
  const words = snakeCase(key);
  return ROLES.find(([, shape]) => shape.test(words))?.[0] ?? 'other';
}

/** The role of a key inside an object that has a role of its own, as in `{"to": [{"address": ...}]}`. */
export function roleWithin(outer: Role, key: string, own: Role): Role {
  if (outer === 'recipient') return own === 'other' || own === 'place' ? outer : own;
  if (own !== 'other') return own;
  return /^(?:value|\d{1,6})$/.test(key) || (outer === 'path' && key === 'name') ? outer : own;
}
