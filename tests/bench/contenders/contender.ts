import type { Endpoint } from '../drive';
import type { Provider } from './provider';

export const CONTENDERS = ['direct', 'bare', 'portkey', 'litellm', 'presidio', 'serve', 'mesh'] as const;
export type ContenderName = (typeof CONTENDERS)[number];

/** Something that answers chat requests, by way of a mock provider. */
export interface Contender extends Endpoint {
  readonly name: string;
  readonly provider: Provider;
  /** Whether it redacts. */
  readonly inspects: boolean;
  /** By name. `main` is the ancestor of the others. The direct call has none. */
  readonly processes: Record<string, number>;
  /** How many requests bring it up to speed, if not as many as a JIT compiler needs. */
  readonly warmAfter?: number;
  /** How many requests it has had. */
  sent: number;
  /** Waits for the work that is left after the last answer. */
  drain?(): Promise<void>;
}
