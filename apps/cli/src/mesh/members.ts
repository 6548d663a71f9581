import type { ServiceName } from '@sallyport/contracts/proto';

/** Together under the 30 seconds that a stop may take. */
export const GRACE_MS = { gateways: 22_000, services: 3000, servers: 2500 };

/** What a member tells the supervisor once it is listening. */
export interface Ready {
  readonly grpcPort: number;
}

/** The others get neither the database nor the master key. */
export function isStateful(name: ServiceName | 'gateway'): boolean {
  return !['scanner', 'inference', 'policy', 'toolguard'].includes(name);
}
