import { parsePrivateEgress } from '@sallyport/platform/egress-guard';
import fc from 'fast-check';
import { guardedLookup } from './guarded-lookup';

const PUBLIC = ['93.184.216.34', '2606:2800:220:1::1'];
const PRIVATE = ['127.0.0.1', '10.1.2.3', '::1', '::ffff:192.168.0.1'];
const NEVER = ['169.254.0.9', 'fe80::1', '::ffff:169.254.0.9'];

/** The resolver is a fake, and nothing connects. */
function lookUp(policy, answers, options = { all: true }) {
  const addresses = answers.map((address) => ({ address, family: address.includes(':') ? 6 : 4 }));
  const done = jest.fn();
  guardedLookup(parsePrivateEgress(policy), (_name, _options, give) => give(null, addresses))('x.test', options, done);
  return done.mock.calls[0];
}

describe('the guarded lookup', () => {
  it('gives exactly the allowed addresses of any answer, or fails', () => {
    const allowedBy = { on: [...PUBLIC, ...PRIVATE], off: PUBLIC, '10.0.0.0/8': [...PUBLIC, '10.1.2.3'] };
    const answers = fc.shuffledSubarray([...PUBLIC, ...PRIVATE, ...NEVER], { maxLength: 4 });
    fc.assert(
      fc.property(fc.constantFrom(...Object.keys(allowedBy)), answers, (policy, answers) => {
        const allowed = answers.filter((address) => allowedBy[policy].includes(address));
        const [error, given] = lookUp(policy, answers);
        expect(given.map(({ address }) => address)).toEqual(allowed);
        expect(error === null).toBe(allowed.length > 0);
      }),
    );
  });

  it('gives the first allowed address to a socket that wants one', () => {
    expect(lookUp('off', [PRIVATE[0], PUBLIC[1], PUBLIC[0]], {})).toEqual([null, PUBLIC[1], 6]);
  });

  it('names the setting, and not the address', () => {
    const [{ message }] = lookUp('off', ['10.1.2.3']);
    expect(message).toContain('SALLYPORT_PRIVATE_EGRESS');
    expect(message).not.toContain('10.1');
  });

  it("passes on the resolver's error", () => {
    const [error, done] = [new Error('no such name'), jest.fn()];
    guardedLookup('on', (_name, _options, give) => give(error, undefined))('x.test', {}, done);
    expect(done).toHaveBeenCalledWith(error, []);
  });
});
