import type { Rule } from '../rule';
import { amid } from './support/samples';

/** Latin, Greek and Cyrillic. Scripts without spaces are left out, or an address would swallow its sentence. */
const LETTER = String.raw`a-zA-Z\u00c0-\u00d6\u00d8-\u00f6\u00f8-\u024f\u0386-\u04ff`;
const FILE_NAME = /\.(?:png|jpe?g|gif|svg|webp|avif|ico|css|[cm]?[jt]sx?|json|ya?ml|tgz|patch|service)$/i;
const OCTET = String.raw`(?:25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)`;
const VERSION_LABEL = /(?:\bv|\b(?:version|ver|release|build|sec|section|clause|chapter|oid)\W{0,4}|§ ?|==)$/i;
const PRODUCT_NAME = /[A-Z][a-zA-Z]+\/$/;

function isIpv6(value: string): boolean {
  const halves = value.replace(/\d+(?:\.\d+){3}$/, '0:0').split('::');
  const groups = halves.flatMap((half) => (half ? half.split(':') : []));
  if (halves.length > 2 || !groups.every((group) => /^[\da-f]{1,4}$/i.test(group))) return false;
  if (halves.length === 1) return groups.length === 8 && groups.some(({ length }) => length > 2);
  // Shorter ones are the loopback address, slices such as `a[1::2]`, or names such as `Face::add`.
  return groups.length >= 2 && groups.length < 8 && /^(?:[23f][\da-f]{3}:|::ffff:)/i.test(value) && /\d/.test(value);
}

export const addressRules: readonly Rule[] = [
  {
    name: 'email-address',
    type: 'EMAIL_ADDRESS',
    category: 'contact',
    description: 'An e-mail address.',
    pattern: new RegExp(
      String.raw`[${LETTER}\d](?:[${LETTER}\d._+-]*'[a-zA-Z])?[${LETTER}\d._+-]*@(?:[${LETTER}\d][${LETTER}\d-]*\.)+[${LETTER}]{2,}`,
    ),
    wholeRun: true,
    validate: (value) => !FILE_NAME.test(value) && !value.startsWith('git@'),
    // The user and password of a URL.
    notPrecededBy: /:\/\/[^\s/?#"',]*$/,
    confidence: 0.95,
    examples: () => ({
      finds: [
        amid('Write to ', 'first.last+tag@mail.example.co.uk', '.'),
        amid('[me](mailto:', "o'hara@example.org", ')'),
        amid('连络', 'renée@example.com', '谢谢'),
        amid('?to=', 'sales%40example.com', '&x=1'),
        amid('"Hi\\n', 'sales@example.com', '\\n"'),
      ],
      ignores: [
        { text: 'logo@2x.png', because: 'a file name' },
        { text: 'npm i left-pad@1.3.0', because: 'a version' },
        { text: 'git@example.com:team/app.git', because: 'a Git remote' },
        { text: 'ssh://deploy@example.com/srv', because: "a URL's user" },
      ],
    }),
  },
  {
    name: 'ip-address-v4',
    type: 'IP_ADDRESS',
    category: 'contact',
    description: 'An IPv4 address, other than a loopback address or a network mask.',
    pattern: new RegExp(String.raw`(?:${OCTET}\.){3}${OCTET}`),
    validate: (value, before) =>
      !/^(?:0|127|255)\./.test(value) && !VERSION_LABEL.test(before) && !PRODUCT_NAME.test(before),
    notPrecededBy: /\d\.?$/,
    notFollowedBy: /\.?\d/,
    confidence: 0.85,
    examples: () => ({
      finds: [amid('from ', '203.0.113.7', '.'), amid('http://', '10.20.30.40', ':8080/'), amid('地址', '192.0.2.1')],
      ignores: [
        { text: 'version 4.2.1.7', because: 'a version' },
        { text: 'Chrome/120.0.0.0', because: "a product's version" },
        { text: '1.3.6.1.4.1', because: 'an object identifier' },
        { text: '203.0.113.256', because: 'out of range' },
        { text: 'listen on 127.0.0.1', because: "nobody's address" },
      ],
    }),
  },
  {
    name: 'ip-address-v6',
    type: 'IP_ADDRESS',
    category: 'contact',
    description: 'An IPv6 address, in full or shortened.',
    pattern: /[\da-f]{0,4}:(?:[\da-f]{0,4}:){1,7}[\da-f]{1,4}(?:(?:\.\d{1,3}){3})?/i,
    validate: isIpv6,
    notPrecededBy: /(?:\w|\b[\da-f]{1,4}:)$/i,
    notFollowedBy: /:?\w/,
    confidence: 0.85,
    examples: () => ({
      finds: [
        amid('from ', '2001:db8:85a3:0:0:8a2e:370:7334', '.'),
        amid('http://[', '2001:db8::1', ']:80'),
        amid('peer ', 'fe80::1ff:fe23:4567:890a'),
      ],
      ignores: [
        { text: 'at 12:30:45', because: 'a time' },
        { text: 'Face::add(items[1::2])', because: 'code' },
        { text: '01:23:45:67:89:ab:cd:ef', because: 'a fingerprint' },
      ],
    }),
  },
];
