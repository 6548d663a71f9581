import { SERVICES } from '@sallyport/contracts/proto';
import { connectStores, runService, serveGrpc } from '@sallyport/platform/service-host';
import { AdminModule } from './admin.module';

/** Starts the admin service as a member of the mesh. */
export function main(): Promise<void> {
  return runService('admin', async (host) => {
    await connectStores(host);
    return serveGrpc(host, SERVICES.admin, AdminModule);
  });
}
