import { packageFile } from '@sallyport/platform/runtime';
import { request } from 'undici';
import { freePorts } from '../../support/product';
import type { Own } from '../scope';
import type { Arrivals } from '../servers/provider-protocol';
import { Program } from './program';

export interface Provider {
  readonly url: string;
  /** What has reached it since the last call. */
  arrivals(): Promise<Arrivals>;
}

export async function startProvider(own: Own): Promise<Provider> {
  const port = await freePorts();
  const program = own(new Program(process.execPath, [packageFile('dist/dev/bench-provider.js'), String(port)]));
  const url = await program.listening(port);
  return { url, arrivals: async () => (await (await request(`${url}/arrivals`)).body.json()) as Arrivals };
}
