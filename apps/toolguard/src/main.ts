import { SERVICES } from '@sallyport/contracts/proto';
import { runService, serveGrpc } from '@sallyport/platform/service-host';
import { ToolguardModule } from './toolguard.module';

/** Starts the toolguard service as a member of the mesh. */
export function main(): Promise<void> {
  return runService('toolguard', (host) => serveGrpc(host, SERVICES.toolguard, ToolguardModule));
}
