import { SERVICES } from '@sallyport/contracts/proto';
import { connectStores, runService, serveGrpc } from '@sallyport/platform/service-host';
import { AuditModule } from './audit.module';

/** Starts the audit service as a member of the mesh. */
export function main(): Promise<void> {
  return runService('audit', async (host) => {
    await connectStores(host);
    return serveGrpc(host, SERVICES.audit, AuditModule);
  });
}
