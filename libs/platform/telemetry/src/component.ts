import type { ServiceName } from '@sallyport/contracts/proto';

/** A member of the mesh, or `serve` for all of them in one process. */
export type Component = ServiceName | 'gateway' | 'serve';
