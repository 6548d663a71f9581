import fc from 'fast-check';
import { objectionToAddress, objectionToHost, parsePrivateEgress } from './egress';

const EVERYTHING = parsePrivateEgress('0.0.0.0/0, ::/0');

describe('the address guard', () => {
  it.each(['8.8.8.8', '2606:4700::1111', '::ffff:8.8.8.8'])('allows the public address %s', (ip) => {
    expect(objectionToAddress(ip, 'off')).toBeUndefined();
  });

  it.each([
    '127.0.0.1',
    '0.0.0.0',
    '10.1.2.3',
    '172.16.0.1',
    '192.168.1.1',
    '100.64.0.1',
    '::1',
    '::',
    'fc00::1',
    '::7f00:1',
  ])('leaves %s to the setting', (ip) => {
    expect(objectionToAddress(ip, 'off')).toContain('SALLYPORT_PRIVATE_EGRESS');
    expect(objectionToAddress(ip, 'on')).toBeUndefined();
  });

  it.each([
    '169.254.169.254',
    'fe80::1',
    'fe80::1%eth0',
    'fd00:ec2::254',
    '100.100.100.200',
    '168.63.129.16',
    '224.0.0.1',
  ])('never allows %s', (ip) => {
    for (const policy of ['on', 'off', EVERYTHING]) expect(objectionToAddress(ip, policy)).toContain('never allowed');
  });

  it('judges an IPv4 address the same inside any IPv6 address that carries it', () => {
    const first = fc.constantFrom([10, 0], [127, 0], [169, 254], [192, 168], [8, 8]);
    fc.assert(
      fc.property(first, fc.nat(255), fc.nat(255), fc.constantFrom('on', 'off'), ([a, b], c, d, policy) => {
        const hex = `${(a * 256 + b).toString(16)}:${(c * 256 + d).toString(16)}`;
        for (const carrier of [`::ffff:${hex}`, `64:ff9b::${hex}`, `2002:${hex}::1`])
          expect(objectionToAddress(carrier, policy)).toBe(objectionToAddress(`${a}.${b}.${c}.${d}`, policy));
      }),
    );
  });

  it('opens only the listed ranges', () => {
    const policy = parsePrivateEgress(' 10.1.0.0/16,192.168.0.7  FD12::/16 ');
    const allowed = (ip) => objectionToAddress(ip, policy) === undefined;
    expect(['10.1.255.1', '192.168.0.7', 'fd12::1', '8.8.8.8'].filter(allowed)).toHaveLength(4);
    expect(['10.2.0.1', '192.168.0.8', 'fd13::1', '127.0.0.1', 'example.com'].filter(allowed)).toEqual([]);
  });

  it.each(['', 'yes', '10/8', '10.0.0.0/33', '10.0.0.0/8, intranet'])('does not take %j as a setting', (text) => {
    expect(parsePrivateEgress(text)).toBeUndefined();
  });

  it.each(['localhost', 'LOCALHOST.', 'a.localhost', '[::1]', '2130706433', '0x7f.1', '127.1'])(
    'knows the host %s for a private one',
    (host) => {
      expect(objectionToHost(host, 'off')).toContain('private');
    },
  );

  it('leaves any other name to be judged once it is resolved', () => {
    expect(objectionToHost('localhost.example.com', 'off')).toBeUndefined();
  });
});
