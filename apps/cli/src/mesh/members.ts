import type { ServiceName } from '@sallyport/contracts/proto';

/** How long each group of processes gets to stop. The sum is under the 30 seconds that a stop may take. */
export const GRACE_MS = { gateways: 22_000, services: 3000, servers: 2500 };

/** Only stateful services are given the database, NATS and the master key. */
export function isStateful(name: ServiceName | 'gateway'): boolean {
  return !['scanner', 'inference', 'policy', 'toolguard'].includes(name);
}
