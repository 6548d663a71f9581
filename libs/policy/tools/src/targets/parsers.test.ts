import fc from 'fast-check';
import { destinationsOfCommand } from './commands';
import { canonicalHost } from './host';
import { recipientDomains } from './recipients';
import { commandsOf } from './shell-words';
import { destinationsOf } from './urls';

const RUNS = { numRuns: 1000 };
const from = (units, constraints) => fc.string({ unit: fc.constantFrom(...units), size: 'medium', ...constraints });
const URL_PIECES = [...'/\\@:.?#[]%- \t,;', 'a', 'B', '0x7f', '1', '80', '::', '%2e', '%40', '。', 'é', 'a.example'];
const SHELL_PIECES = [
  ...';&|\n()`\'"\\<>$ =',
  'sh -c ',
  'curl ',
  'cat ',
  'file:',
  'mailto:',
  'http://',
  '\ud800',
  '\0',
];

it('reads any text without failing, and gives only canonical hosts', () =>
  fc.assert(
    fc.property(
      from([...URL_PIECES, ...SHELL_PIECES]),
      fc.constantFrom('url', 'host', 'place', 'path', 'name', 'prose'),
      (text, role) => {
        const destinations = [...destinationsOf(text, role), ...destinationsOfCommand(text)];
        const hosts = [...destinations.map(({ host }) => host), ...recipientDomains(text)].filter(Boolean);
        expect(hosts.map(canonicalHost)).toEqual(hosts);
      },
    ),
    RUNS,
  ));

it('never overlooks the host that a WHATWG client would connect to', () =>
  fc.assert(
    fc.property(fc.constantFrom('http://', 'HTTPS:', 'ws:/\\'), from(URL_PIECES, { maxLength: 8 }), (scheme, rest) => {
      fc.pre(URL.canParse(scheme + rest));
      const hosts = destinationsOf(scheme + rest, 'url').map(({ host }) => host);
      // A host that cannot be read is refused, which is as safe.
      if (!hosts.includes(undefined)) expect(hosts).toContain(new URL(scheme + rest).hostname.replace(/\.$/, ''));
    }),
    RUNS,
  ));

it('reads back the words of any commands, however each is quoted', () => {
  const word = from([...';&|()<>\'"\\ \tx/'], { minLength: 1, maxLength: 6 });
  const quotings = [
    (text) => `'${text.replaceAll("'", "'\\''")}'`,
    (text) => text.replace(/[^x]/g, '\\$&'),
    (text) => `"${text.replace(/["\\]/g, '\\$&')}"`,
  ];
  const command = fc.array(fc.tuple(word, fc.constantFrom(...quotings)), { minLength: 1, maxLength: 4 });
  fc.assert(
    fc.property(fc.array(command, { maxLength: 3 }), fc.constantFrom(';', ' && ', '|', '\n'), (commands, joint) => {
      const line = commands.map((words) => words.map(([text, quote]) => quote(text)).join(' ')).join(joint);
      expect(commandsOf(line)).toEqual(commands.map((words) => words.map(([text]) => text)));
    }),
    RUNS,
  );
});
