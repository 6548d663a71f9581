import fc from 'fast-check';
import { newSecret } from './api-key';
import { Keyring } from './keyring';

const keyring = Keyring.generate();

describe('Keyring', () => {
  it('opens what it sealed, even text that is not valid Unicode', () => {
    fc.assert(
      fc.property(fc.string({ unit: fc.constantFrom('a', '\0', '🎉', '\ud800') }), (text) => {
        expect(keyring.open(keyring.seal({ text }, 'here'), 'here')).toEqual({ text });
      }),
    );
  });

  it('hides a value, differently each time', () => {
    const [first, second] = [1, 2].map(() => Buffer.from(keyring.seal('plain words', 'here')));
    expect(first.includes('plain words')).toBe(false);
    expect(first).not.toEqual(second);
  });

  it('opens nothing for another purpose or keyring, nor after any change or cut', () => {
    const sealed = keyring.seal('value', 'here');
    expect(() => keyring.open(sealed, 'there')).toThrow();
    expect(() => Keyring.generate().open(sealed, 'here')).toThrow();
    for (let at = 0; at < sealed.length; at += 1) {
      expect(() => keyring.open(sealed.with(at, sealed[at] ^ 1), 'here')).toThrow();
      expect(() => keyring.open(sealed.subarray(0, at), 'here')).toThrow();
    }
  });

  it('is the same keyring under a new master key, and none under the old', () => {
    const [before, after] = [newSecret(), newSecret()];
    const rewrapped = Keyring.unwrap(keyring.wrap(before), before).wrap(after);
    const same = Keyring.unwrap(rewrapped, after);
    expect(same.open(keyring.seal('value', 'here'), 'here')).toBe('value');
    expect([same.fingerprint('a'), same.chainMac('a')]).toEqual([keyring.fingerprint('a'), keyring.chainMac('a')]);
    expect(Keyring.unwrap(rewrapped, before)).toBeUndefined();
  });

  it('has a key of its own for each use and deployment', () => {
    expect(new Set([keyring.fingerprint('a'), keyring.chainMac('a'), Keyring.generate().fingerprint('a')]).size).toBe(
      3,
    );
  });
});
