import type { ServiceName } from '@sallyport/contracts/proto';
import type { ModelState } from '@sallyport/ml/catalog';

/** Together under the 30 seconds that a stop may take. */
export const GRACE_MS = { gateways: 22_000, services: 3000, servers: 2500 };

/** What a member tells the supervisor once it is listening. */
export interface Ready {
  readonly grpcPort: number;
  readonly modelState: ModelState;
}

/** The others get neither the database nor the master key. */
export function isStateful(name: ServiceName | 'gateway'): boolean {
  return !['scanner', 'inference', 'policy', 'toolguard'].includes(name);
}
