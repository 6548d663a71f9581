import type { Rule } from '../../rule';
import { amid, CAPITALS, sample } from '../support/samples';

const PRIVATE_KEY = { type: 'PRIVATE_KEY', category: 'credential', confidence: 1 } as const;

const marker = (word: string): string => `-{4,5} ?${word} [A-Z\\d ]{0,24}PRIVATE KEY(?: BLOCK)? ?-{4,5}`;
/** Anything up to the next marker, since a block may be quoted, indented, escaped or joined into one line. */
const BODY = '(?:-{0,3}[^-])*';
/** A block that was cut off ends with its last line of base64. */
const BODY_WITHOUT_END = String.raw`(?:\s+[\w-]+: [\w ,.-]+)*(?:\s*[a-zA-Z\d+/]{16,}=*)+(?:\r?\n[a-zA-Z\d+/]+=+)?`;

function block(kind: string, lines: readonly string[], lineBreak = '\n'): string {
  return [`-----BEGIN ${kind}-----`, ...lines, `-----END ${kind}-----`].join(lineBreak);
}

export const privateKeyRules: readonly Rule[] = [
  {
    ...PRIVATE_KEY,
    name: 'private-key-block',
    description: 'A PEM, OpenSSH or PGP private key, from its first marker to its last.',
    pattern: new RegExp(`${marker('BEGIN')}(?:${BODY}${marker('END')}|${BODY_WITHOUT_END})`),
    validate: (value) =>
      value.match(/[a-z\d+/]{16,}/gi)?.some((run) => !/^[A-Z]?[a-z]+(?:[A-Z][a-z]{2,})+$/.test(run)) ?? false,
    examples: () => ({
      finds: [
        amid('key\n', block('RSA PRIVATE KEY', [sample(64), `${sample(10)}==`]), '\nend'),
        amid('{"private_key":"', block('PRIVATE KEY', [sample(64)], '\\n'), '\\n"}'),
        amid('', block('PGP PRIVATE KEY BLOCK', ['Comment: back-up', '', sample(64), '=Ab3d'], '\r\n> ')),
        amid('', block('OPENSSH PRIVATE KEY', [sample(70), sample(30)]).replace(/\n[^\n]+$/, ''), '\nand so on'),
      ],
      ignores: [
        { text: block('PUBLIC KEY', [sample(64)]), because: 'public' },
        { text: block('PRIVATE KEY', ['...']), because: 'no key in it' },
      ],
    }),
  },
  {
    ...PRIVATE_KEY,
    name: 'private-key-putty',
    description: 'The private lines of a PuTTY key file.',
    pattern: /Private-Lines: \d+\s+(?<value>[a-zA-Z\d+/=]{16,}(?:\s+[a-zA-Z\d+/=]+)*?)\s+Private-(?:MAC|Hash)/,
    examples: () => ({
      finds: [amid('Private-Lines: 2\n', `${sample(64)}\n${sample(12)}`, '\nPrivate-MAC: 00')],
      ignores: [{ text: `Public-Lines: 1\n${sample(64)}\n`, because: 'public' }],
    }),
  },
  {
    ...PRIVATE_KEY,
    name: 'private-key-age',
    description: 'An age identity.',
    pattern: /AGE-SECRET-KEY-1[A-Z\d]{58}/,
    examples: () => ({
      finds: [amid('# key\n', `AGE-SECRET-KEY-1${sample(58, CAPITALS)}`, '\n')],
      ignores: [{ text: 'AGE-SECRET-KEY-1...', because: 'cut short' }],
    }),
  },
];
