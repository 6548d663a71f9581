import type { ServiceName } from '@sallyport/contracts/proto';
import { StartupError } from '@sallyport/platform/runtime';

/** Each entry point is imported only when it is needed, so that a process loads one service's libraries. */
const ENTRY_POINTS: Record<ServiceName | 'gateway', () => Promise<{ main: () => Promise<void> }>> = {
  gateway: () => import('@sallyport/gateway/main'),
  scanner: () => import('@sallyport/scanner-service/main'),
  inference: () => import('@sallyport/inference-service/main'),
  policy: () => import('@sallyport/policy-service/main'),
  toolguard: () => import('@sallyport/toolguard-service/main'),
  admin: () => import('@sallyport/admin-service/main'),
  'kill-switch': () => import('@sallyport/kill-switch-service/main'),
  audit: () => import('@sallyport/audit-service/main'),
};

/** Runs one member of the mesh. */
export async function service(name: string): Promise<void> {
  const load = new Map(Object.entries(ENTRY_POINTS)).get(name);
  if (!load) throw new StartupError(`the service must be one of ${Object.keys(ENTRY_POINTS).join(', ')}`);
  const { main } = await load();
  await main();
}
