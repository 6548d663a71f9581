import { SERVICES } from '@sallyport/contracts/proto';
import { runService, serveGrpc } from '@sallyport/platform/service-host';
import { ScannerModule } from './scanner.module';

/** Starts the scanner service as a member of the mesh. */
export function main(): Promise<void> {
  return runService('scanner', (host) => serveGrpc(host, SERVICES.scanner, ScannerModule));
}
