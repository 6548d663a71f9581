import { SERVICES } from '@sallyport/contracts/proto';
import { runService, serveGrpc } from '@sallyport/platform/service-host';
import { PolicyModule } from './policy.module';

/** Starts the policy service as a member of the mesh. */
export function main(): Promise<void> {
  return runService('policy', (host) => serveGrpc(host, SERVICES.policy, PolicyModule));
}
