import fc from 'fast-check';
import { natsOptions } from './nats-link';

describe('natsOptions', () => {
  it.each([
    ['one:4222', { servers: ['one:4222'], token: 'internal' }],
    ['nats://one:1, nats://two:2', { servers: ['one:1', 'two:2'] }],
    ['nats://own@one:1', { token: 'own' }],
    ['nats://me:100%@one:1', { user: 'me', pass: '100%' }],
    ['tls://me:a%40b@[::1]:1', { servers: ['[::1]:1'], user: 'me', pass: 'a@b', tls: {} }],
  ])('reads %s', (url, expected) => {
    expect(natsOptions(url, 'internal')).toMatchObject(expected);
  });

  it('gives servers for any text, or else one line that shows none of it', () => {
    const unit = fc.constantFrom(...':/@%,[] ?#\n', 'nats://', 'tls://', 'one', '4222', '%zz', '%40');
    fc.assert(
      fc.property(fc.string({ unit }), (url) => {
        let servers;
        try {
          ({ servers } = natsOptions(url, 'internal'));
        } catch (error) {
          return void expect(error.message).toBe('NATS_URL must be like nats://host:4222');
        }
        for (const server of servers) expect(URL.canParse(`nats://${server}`) && server).toMatch(/^[^%@/]+$/);
      }),
      { numRuns: 1000 },
    );
  });

  it.each(['http://one:1', 'nats://one:port', 'nats://', 'nats://me:secret@', 'nats://%', '%', 'one:1,'])(
    'names the variable for %s',
    (url) => {
      expect(() => natsOptions(url, 'internal')).toThrow(/^NATS_URL must/);
    },
  );
});
