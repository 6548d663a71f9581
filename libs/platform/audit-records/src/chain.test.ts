import { createHmac } from 'node:crypto';
import { EMPTY_CHAIN, extendChain, unsealedTag } from './chain';

const macWith = (key) => (input) => createHmac('sha256', key).update(input).digest('hex');
const mac = macWith('one');

describe('the chain', () => {
  it('has links that depend on the key, the organization, the place, the past and the record', () => {
    const { head } = extendChain(mac, 'org', EMPTY_CHAIN, 'first');
    const links = [
      extendChain(mac, 'org', head, 'second'),
      extendChain(macWith('two'), 'org', head, 'second'),
      extendChain(mac, 'other', head, 'second'),
      extendChain(mac, 'org', { ...head, seq: 7 }, 'second'),
      extendChain(mac, 'org', extendChain(mac, 'org', EMPTY_CHAIN, 'forged').head, 'second'),
      extendChain(mac, 'org', head, 'forged'),
    ].map(({ link }) => link);
    expect(new Set(links).size).toBe(links.length);
  });

  it('never uses one value as a link, a head and a tag', () => {
    const { link, head } = extendChain(mac, 'org', EMPTY_CHAIN, 'first');
    expect(new Set([link, head.hash, unsealedTag(mac, 'org', 'first')]).size).toBe(3);
  });
});
