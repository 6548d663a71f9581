import { lookup, type LookupAddress, type LookupAllOptions } from 'node:dns';
import type { LookupFunction } from 'node:net';
import { objectionToAddress, type PrivateEgress } from '@sallyport/platform/egress-guard';
import { ProviderFailure } from './failure';

type Resolver = (
  name: string,
  options: LookupAllOptions,
  done: (error: Error | null, addresses: LookupAddress[]) => void,
) => void;

/** Gives a socket only addresses that are allowed. The socket connects to these very answers, so a name cannot change between. */
export function guardedLookup(policy: PrivateEgress, resolve: Resolver = lookup): LookupFunction {
  return (name, options, done) =>
    resolve(name, { ...options, all: true }, (error, addresses) => {
      if (error) return done(error, []);
      const allowed = addresses.filter(({ address }) => !objectionToAddress(address, policy));
      const [first] = allowed;
      if (!first)
        return done(
          new ProviderFailure(`the provider's address ${objectionToAddress(addresses[0]?.address ?? '', policy)}`),
          [],
        );
      if (options.all) done(null, allowed);
      else done(null, first.address, first.family);
    });
}
