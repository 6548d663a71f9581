import { SERVICES } from '@sallyport/contracts/proto';
import { connectStores, runService, serveGrpc } from '@sallyport/platform/service-host';
import { KillSwitchModule } from './kill-switch.module';

/** Starts the kill-switch service as a member of the mesh. */
export function main(): Promise<void> {
  return runService('kill-switch', async (host) => {
    await connectStores(host);
    return serveGrpc(host, SERVICES['kill-switch'], KillSwitchModule);
  });
}
