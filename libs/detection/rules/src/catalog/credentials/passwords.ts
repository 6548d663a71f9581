import type { Rule } from '../../rule';
import { amid, HEX, sample } from '../support/samples';
import { looksGenerated, readsAsWords } from '../support/secrets';
import { isExpression, isLiteral, isSlug, isWording } from './literal';

const SECRET = {
  type: 'SECRET',
  category: 'credential',
  yieldsTo: ['API_KEY', 'JWT', 'BEARER_TOKEN', 'PRIVATE_KEY'],
} as const;

const PASSWORD = String.raw`(?:pass(?:word|wd|phrase|wort)|pwd|contraseña|mot de passe|senha|パスワード|密码|비밀번호)`;
const KEY_KIND = 'api|access|secret|private|auth|master|signing|encryption|license|subscription|app|admin';
const SECRET_NAME = String.raw`(?:secret|token|credentials?|(?:${KEY_KIND})[ _-]?key(?:_base)?|_key)`;
/** One of several: `password_2`, `TOKEN_PROD`. */
const VARIANT = String.raw`(?:_?\d\d?|_(?:prod|production|live|dev|staging|admin|old|new))?`;
/** Between a name and its value, in code, settings or Markdown. It never crosses a line, since the value may be empty. */
const ASSIGN = String.raw`(?:["']\]?|\*\*)?[ \t]{0,8}(?::=|=>|[:=])(?:\*\* )?[ \t]{0,8}`;
const QUOTED = String.raw`"(?<value>(?:[^"\\\n]|\\.)+)"|'(?<value2>[^'\n]+)'|\x60(?<value3>[^\x60\n]+)\x60`;
/** Printable ASCII but quotes and the backslash, and not ending in the punctuation of its sentence. */
const UNQUOTED = String.raw`[!#-&(-\[\]-_a-~]{0,255}[!#-&(*+\-/-9<-\[^_a-|~]`;

const NAMES_A_KEY = new RegExp(String.raw`(?:${KEY_KIND})_key\W+$`, 'i');
const OTHER_KEY = /(?:PUB[A-Z]*|CACHE|PARTITION|PRIMARY|SORT|IDEMPOTENCY|OBJECT|STORAGE|GPG|SITE)_KEY\W+$/;

const LEAD_IN = [
  String.raw`${PASSWORD}(?:(?: for [\w.@-]+(?: \w+)?)? (?:is|was|ist|lautet|est|es)(?: now)?:? | (?:[|-] )?|:\r?\n[ \t]{0,8})`,
  String.raw`(?:パスワードは|密码是|비밀번호는) ?|<password>|identified by `,
  String.raw`\bcurl (?:-\w+ )*(?:-u|--user) ["']?[\w.@-]+:|\bmysql(?:dump)? (?:-[hu] ?[\w.-]+ )*-p`,
].join('|');

const isQuoted = (before: string): boolean => /["'`]$/.test(before);

/** A name in code whose only digits are an algorithm's: `LegacySHA1Password`. */
const NAMES_A_KIND = /^[A-Za-z][a-z]+(?:[A-Z][a-z]+)*[A-Z]{2,}\d{1,3}(?:[A-Z][a-z]+)*Password$/;

/** Without quotes, letters alone are a variable, a type or the next word of a sentence. */
function hasPasswordShape(value: string): boolean {
  if (NAMES_A_KIND.test(value)) return false;
  if (value.length < 6 || isExpression(value) || /^(?:\w*pass|pwd?)[a-z]*_?\d$|^\d+-[a-z]+$/i.test(value)) return false;
  return (
    /\d|[!@#$%^&*+?)].|^[A-Z][a-z]{5,}[!@#$%]$/.test(value) ||
    (value.length >= 10 && /^\w+$/.test(value) && !readsAsWords(value))
  );
}

function isAssignedPassword(value: string, before: string): boolean {
  if (value.length < 4 || !isLiteral(value)) return false;
  // A test has a pass, and so has a compiler.
  if (/pass\W+$/.test(before) && /^[a-z_ ]+\d?$|^[\d.,%/]+$/.test(value)) return false;
  if (isQuoted(before)) return !isWording(value) && !/^[~.]*\/[a-z]/.test(value);
  const isSetting = /(?:PASS\w*|_PWD)=$/.test(before) || /[;?&] ?(?:password|pwd)=$/i.test(before);
  return isSetting ? !isExpression(value) : hasPasswordShape(value);
}

function isStatedPassword(value: string, before: string): boolean {
  if (!isLiteral(value) || !hasPasswordShape(value) || /<[a-z]+>|^\w+=/.test(value)) return false;
  // Nothing but a space or a line break says that this is the password, so it must look like one.
  const merelyFollows = /(?<!--|with )(?:pass[a-z]*|pwd)(?: [|-]|:)?\s+["'`]?$/i.test(before);
  return !merelyFollows || (value.length >= 8 && /^(?=.*[a-z])(?=.*[A-Z])(?=.*\d)[^/]+$/.test(value) && !isSlug(value));
}

/** A person's choice reads as words. Under a name that leaves no doubt, digits in two places tell it from a variable. */
function isChosenSecret(value: string, before: string): boolean {
  return /(?:secret|(?:api|secret|access)[ _-]?key)\W+$/i.test(before) && /^[a-z]*(?:\d+[a-z]+)+\d+[a-z]*$/.test(value);
}

function isAssignedSecret(value: string, before: string): boolean {
  if (/(?:page|next|continuation|sync|cursor|request|idempotency|publickey)[ _-]?token\W+$/i.test(before)) return false;
  // Most things called a key are not secret. Those in the environment usually are.
  if (/_key\W+$/i.test(before) && !NAMES_A_KEY.test(before)) {
    if (!/_KEY\W+$/.test(before) || OTHER_KEY.test(before) || value.length < 20) return false;
  }
  if (/[^\w+/.~!@#$%^*=-]/.test(value) && !/secret/i.test(before)) return false;
  return (
    isLiteral(value) &&
    (looksGenerated(value) || isChosenSecret(value, before)) &&
    (/\d/.test(value) || value.length >= 16) &&
    !isExpression(value) &&
    !isSlug(value) &&
    !/^[\d.-]{1,19}$|^\d{4}-\d\d-\d\d|^0x[\da-f]{40}$|:\/\//i.test(value)
  );
}

/** In a query, a connection string, XML or minified code, what comes next ends a value that has no quotes. */
function lengthBeforeNextParameter(value: string, before: string): number {
  const nextMember = /[{,][\w$]+:$/.test(before) ? value.search(/,[a-z_$][\w$]{0,60}:/i) : -1;
  if (nextMember >= 0) return nextMember;
  const next = isQuoted(before) ? -1 : value.search(/[&;,][a-z_]\w{0,40}=|;[a-z]+$|<\//i);
  return next < 0 ? value.length : next;
}

export const passwordRules: readonly Rule[] = [
  {
    ...SECRET,
    name: 'connection-string-password',
    description: 'The password in the URL of a database, a broker or any other service.',
    pattern:
      /[a-z\d]:\/\/[^\s:/?#"'<>[]*:(?:(?<value>[^\s/"'<>\\]+)|(?<value2>[^\s@"'<>\\]+))@[\w[]|:(?<value3>[^\s:"'<>\\]+)@tcp\(/i,
    // With a slash, it may be a port and a path.
    validate: (value) => isLiteral(value) && !/^(?:\d*|port)\/|\/$|\/.*[=:]/i.test(value),
    confidence: 0.95,
    examples: () => ({
      finds: [
        amid('postgres://app:', sample(12), '@db.example.com:5432/shop'),
        amid('redis://:', `${sample(6)}@#${sample(4)}`, '@cache:6379'),
        amid('amqp://app:', `${sample(5)}/${sample(9)}`, '@broker'),
        amid('app:', sample(12), '@tcp(db:3306)/shop'),
      ],
      ignores: [
        { text: 'postgres://app:${DB_PASSWORD}@db/shop', because: 'a template' },
        { text: 'mysql://user:password@localhost/db', because: 'a placeholder' },
        { text: 'https://example.com:8443/users/@me', because: 'a port' },
      ],
    }),
  },
  {
    ...SECRET,
    name: 'password-assignment',
    description: 'A literal value given to a name that ends in a word for a password.',
    pattern: new RegExp(
      String.raw`(?:${PASSWORD}|(?:\b|_)pass)${VARIANT}${ASSIGN}(?:${QUOTED}|(?<value4>${UNQUOTED}))`,
      'i',
    ),
    measure: lengthBeforeNextParameter,
    validate: isAssignedPassword,
    confidence: 0.85,
    examples: () => ({
      finds: [
        amid('password = ', `${sample(10)}7!`, '\n'),
        amid('{"dbPassword": "', `it's-${sample(8)}`, '"}'),
        amid('DB_PASS=', sample(9, 'aeiourstn'), '\nDB_PORT=5432'),
        amid('Server=db;Password=', sample(12), ';Encrypt=true'),
        amid('password_2: ', `${sample(5)}(7${sample(6)}`),
        amid('{user:app,password:', `${sample(8)}4`, ',port:5432}'),
        amid('密码：', `${sample(8)}4`, '。'),
      ],
      ignores: [
        { text: 'SMTP_PASSWORD=\nSMTP_PORT=587', because: 'empty' },
        { text: 'password: ${DB_PASSWORD}', because: 'a template' },
        { text: 'password = os.environ["DB_PASSWORD"]', because: 'code' },
        { text: 'password: string; password = newValue;', because: 'a type and a variable' },
        { text: 'password: "DB_PASSWORD_V2"', because: "a variable's name" },
        { text: '"password": "Must be at least 8 characters"', because: 'a message' },
        { text: 'var o={user:a,password:b2,useTls:c,port:d};', because: 'minified code' },
        { text: 'type OldPassword = LegacySHA1Password;', because: "a type's name" },
        { text: 'password: ********', because: 'masked' },
      ],
    }),
  },
  {
    ...SECRET,
    name: 'password-in-text',
    description: 'A password given in a sentence, an XML element, an SQL statement or a command-line option.',
    pattern: new RegExp(String.raw`(?:${LEAD_IN})["'\x60]?(?<value>${UNQUOTED})`, 'i'),
    measure: lengthBeforeNextParameter,
    validate: isStatedPassword,
    notFollowedBy: /:| char/,
    confidence: 0.75,
    examples: () => ({
      finds: [
        amid('My password is ', `${sample(8)}5`, '.'),
        amid('| password | ', `${sample(8)}z5`, ' |'),
        amid('mysql -u root -p', `${sample(8)}5`, ' shop'),
        amid('<password>', `${sample(8)}5`, '</password>'),
        amid("CREATE USER app IDENTIFIED BY '", `${sample(8)}5`, "';"),
      ],
      ignores: [
        { text: 'The password is case-sensitive.', because: 'a description' },
        { text: 'Hash the password sha256 style.', because: 'the next word' },
        { text: 'login --password $PASSWORD', because: 'a variable' },
      ],
    }),
  },
  {
    ...SECRET,
    name: 'secret-assignment',
    description: 'A random-looking value given to a name that ends in a word for a key, a token or a secret.',
    pattern: new RegExp(
      String.raw`${SECRET_NAME}${VARIANT}(?:${ASSIGN}| is:? )(?:["'\x60](?<value>[^\s"'\x60\\]{10,})["'\x60]|["'\x60]?(?<value2>[\w+/][\w+/.~!@#$%^*-]{8,}[\w+/~!@#$%^*-]=*))`,
      'i',
    ),
    validate: isAssignedSecret,
    notFollowedBy: /[([]/,
    confidence: 0.8,
    examples: () => ({
      finds: [
        amid('CLIENT_SECRET=', sample(32), '\n'),
        amid('{"apiKey": "', sample(32, HEX), '"}'),
        amid('/feed?access_token=', sample(24), '&page=2'),
        amid('"api_key": "', ['mint', 1234, 'leaf', 5678].join(''), '"'),
        amid('secret: ', ['s', 'cr', 'tvalue'].join('3')),
        amid('MAPS_KEY=', sample(32)),
        amid("SECRET_KEY = '", `${sample(12)}(&=)${sample(20)}`, "'"),
        amid('My API key is ', sample(24), '.'),
      ],
      ignores: [
        { text: 'token = "BILLING_TOKEN_V2"', because: "a variable's name" },
        { text: 'secret: config.oauth2.clientSecret', because: 'code' },
        { text: 'api_key = "your-api-key-here"', because: 'a placeholder' },
        { text: `cache_key = '${sample(32, HEX)}'`, because: 'another kind of key' },
        { text: 'secret: "production2"', because: 'a word and a number' },
        { text: 'secret: shop-tls-v2-2026', because: "a resource's name" },
        { text: `nextPageToken: "${sample(24)}"`, because: 'a cursor' },
      ],
    }),
  },
  {
    ...SECRET,
    name: 'password-hash',
    description: 'A bcrypt, Argon2, yescrypt or SHA-crypt password hash, which can be cracked offline.',
    pattern:
      /\$(?:2[abxy]\$\d\d\$[./a-zA-Z\d]{53}|(?:argon2(?:id|[id])|[56y])\$(?:[\w=,./+]+\$){1,3}[./+a-zA-Z\d]{22,})/,
    confidence: 0.85,
    examples: () => ({
      finds: [amid('hash ', `$2b$12$${sample(53)}`), amid('root:', `$6$${sample(16)}$${sample(86)}`, ':19000')],
      ignores: [{ text: 'Hashes open with $2b$12$ here.', because: 'only the prefix' }],
    }),
  },
];
