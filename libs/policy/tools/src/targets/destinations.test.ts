import { decide } from '../decide';

// Every address here is only text to be judged. Nothing connects to it.
const policy = { block_egress: true, domain_allowlist: ['*.good.example', 'Exact.example', 'bücher.example'] };
const reasonFor = (args, overrides = {}) =>
  decide({ tool_name: 'send', args: JSON.stringify(args), policy: { ...policy, ...overrides } }).data.reason;

const [PASSED, UNLISTED, LOCAL, MAIL, NONE] = [
  'specific_policy_passed',
  'domain_not_allowed',
  'private_or_local_address',
  'email_destination_not_in_allowlist',
  'unknown_tool',
];

describe('a URL', () => {
  test.each([
    'https://good.example',
    'HTTPS://A.B.GOOD.EXAMPLE.:8443/x',
    'https://exact.example/a b',
    'https://bad.example@good.example/',
    'https://good.example/?next=https://bad.example',
    'https://good.example#@bad.example',
    'https://good.example\\docs',
    'https://xn--bcher-kva.example',
    'https://ｇood.example',
    'https://%67ood.example',
    'good.example/path',
    '//good.example',
    'wss://good.example',
    'git@good.example:team/app.git',
    'https://good.example, https://exact.example',
  ])('passes: %s', (url) => expect(reasonFor({ url })).toBe(PASSED));

  test.each([
    'https://good.example@bad.example/',
    'https://good.example:443@bad.example',
    'https://good.example%2f@bad.example',
    'https://good.example\\@bad.example',
    'https://bad.example\\@good.example',
    'https://bad.example\\.good.example',
    'https://bad.example#@good.example',
    'https://bad.example?.good.example',
    'https://bad.example/good.example',
    'https://good.example.bad.example',
    'https://notgood.example',
    'https://sub.exact.example',
    'https://g\u043eod.example',
    'https://good.example\n.bad.example',
    ' \u0001ht\ttps://bad.example',
    'https:bad.example',
    'https:\\\\bad.example',
    '/\\bad.example',
    'bad.example',
    'bad.example:8080/a b',
    'good.example@bad.example',
    '<https://bad.example>',
    'sftp://bad.example',
    'jdbc:postgresql://bad.example/db',
    'mongodb://bad.example,a.good.example/db',
    'https://good.example/ https://bad.example',
    'https://good.example/a,https://bad.example',
    'javascript:alert(1)',
    'https://',
    'http://203.0.114.7',
    'git@bad.example:team/app.git',
  ])('is not allowed: %j', (url) => expect(reasonFor({ url })).toBe(UNLISTED));

  test.each([
    'http://localhost',
    'http://LOCALHOST.:9',
    'http://app.localhost',
    'http://127.1',
    'http://2130706433',
    'http://0x7f.0.0.1',
    'http://0177.0.0.1',
    'http://0',
    'http://①②⑦.0.0.1',
    'http://10.1.2.3',
    'http://192.168.0.1',
    'http://169.254.1.1',
    'http://[::1]',
    'http://[::ffff:127.0.0.1]',
    'http://[fe80::1%25eth0]',
    'http://[fd00::1]',
    '::1',
    'localhost:9',
    'gopher://0x7f000001:9',
    'http://good.example@127.0.0.1',
    'http://printer.local',
    'unix:///run/app.sock',
    'file:///etc/hosts',
  ])('is local: %s', (url) => expect(reasonFor({ url })).toBe(LOCAL));

  test('a list opens a private name, but no private address', () => {
    const lists = { domain_allowlist: ['*.corp.internal', '10.1.2.3', 'localhost'] };
    expect(['wiki.corp.internal', '10.1.2.3', 'localhost'].map((url) => reasonFor({ url }, lists))).toEqual([
      PASSED,
      LOCAL,
      LOCAL,
    ]);
  });

  test('a star allows every public host', () => {
    const reasons = ['any.example', '10.0.0.1', 'db.internal', 'intranet'].map((url) =>
      reasonFor({ url }, { domain_allowlist: ['*'] }),
    );
    expect(reasons).toEqual([PASSED, LOCAL, LOCAL, UNLISTED]);
  });

  test('an empty list allows nothing, and without block_egress nothing is checked', () => {
    expect(reasonFor({ url: 'https://good.example' }, { domain_allowlist: [] })).toBe(UNLISTED);
    expect(reasonFor({ url: 'http://localhost', to: 'a@bad.example' }, { block_egress: false })).toBe(NONE);
  });
});

describe('an argument', () => {
  test.each([
    [{ steps: [{ then: [['https://bad.example']] }] }, UNLISTED],
    [{ hooks: { 'https://bad.example': true } }, UNLISTED],
    [{ text: 'https://bad.example/x' }, UNLISTED],
    [{ anything: 'bad.example/upload' }, UNLISTED],
    [{ anything: 'www.bad.example' }, UNLISTED],
    [{ status: 'https://good.example is up' }, PASSED],
    [{ status: 'https://good.example @bad.example' }, UNLISTED],
    [{ url: 'good.example bad.example' }, UNLISTED],
    [{ callbackURL: 'bad.md' }, UNLISTED],
    [{ endpoint: 'bad.museum' }, UNLISTED],
    [{ target: 'bad.example' }, UNLISTED],
    [{ file: 'https://bad.example/a.pdf' }, UNLISTED],
    [{ url: { value: 'bad.example' } }, UNLISTED],
    [{ anything: '127.0.0.1:9' }, LOCAL],
    [{ server: '127.1' }, LOCAL],
    [{ host: 2130706433 }, LOCAL],
    [{ arguments: '{"url": "bad.example"}' }, UNLISTED],
    ['{"url": "bad.example"}', UNLISTED],
    [{ package: 'https://bad.example/a.tgz' }, UNLISTED],
  ])('is a destination: %j', (args, reason) => expect(reasonFor(args)).toBe(reason));

  test.each([
    { name: 'report.md' },
    { target: 'report.md' },
    { destination: 'backup.tar.gz' },
    { destination: 'Oslo' },
    { version: '1.2.3.4' },
    { target: '2.5' },
    { server: '12' },
    { at: 'app.py:12' },
    { at: '10:30' },
    { day: '12/25/2026' },
    { stack: 'Node.js/Express' },
    { mime: 'text/html' },
    { range: '10.0.0.0/8' },
    { query: 'bad.example' },
    { text: 'See https://bad.example for more.' },
    { text: 'https://bad.example/a is down' },
    { note: 'HTTP: a protocol' },
    { code: '// a comment' },
    { code: '//TODO' },
    { url: '/v1/users' },
    { url: '' },
    { endpoint: 'users/list' },
    { domain: 'finance' },
    { host: 'The whole team' },
    { image_url: 'data:image/png;base64,AAAA' },
    { email: 'a@bad.example' },
    { package: 'left-pad@1.3.0' },
    { image: 'node:20' },
    { 'user.name': 'x' },
    { apiVersion: 'networking.k8s.io/v1', labels: { 'app.kubernetes.io/name': 'shop' } },
    { content: '{"homepage": "https://bad.example"}' },
  ])('is no destination: %j', (args) => expect(reasonFor(args)).toBe(NONE));

  test('is read each time that its key is repeated', () => {
    const args = '{"url":"https://bad.example","url":"https://good.example"}';
    expect(decide({ tool_name: 'send', args, policy }).data.reason).toBe(UNLISTED);
  });
});

describe('a recipient', () => {
  test.each([
    { to: 'a@good.example' },
    { to: '"Desk, Front" <A@Mail.GOOD.example.>; b@exact.example' },
    { cc: ['a@good.example (desk)'] },
    { link: 'mailto:a@good.example?subject=x@y' },
  ])('passes: %j', (args) => expect(reasonFor(args)).toBe(PASSED));

  test.each([
    { to: 'a@good.example, b@bad.example' },
    { to: 'a@good.example b@bad.example' },
    { to: '"a@good.example" <b@bad.example>' },
    { to: 'a@bad.example@good.example' },
    { to: 'https://good.example/, b@bad.example' },
    { to: 'a@good.example(x).bad.example' },
    { to: 'a＠bad.example' },
    { to: 'a@good.example\r\nBcc: b@bad.example' },
    { to: 'a@good.example', BCC: ['b@notgood.example'] },
    { recipient: 'a@[127.0.0.1]' },
    { message: { toRecipients: [{ emailAddress: { address: 'b@bad.example' } }] } },
    { recipients: { 'b@bad.example': 'Desk' } },
    { link: 'mailto:a@good.example?bcc=b%40bad.example' },
  ])('is outside the list: %j', (args) => expect(reasonFor(args)).toBe(MAIL));

  test.each(['#general', '@ops @on.call', 'French', '2026-01-31'])('%s is no address', (to) =>
    expect(reasonFor({ to })).toBe(NONE),
  );
});
