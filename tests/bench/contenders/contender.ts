import type { Endpoint } from '../drive';
import type { ChatRecord } from '../records';
import type { Provider } from './provider';

/** The ways to run Sallyport. With models, every setting is the default. */
export const SETUPS = {
  serve: { mode: 'serve', hasModels: true },
  rules: { mode: 'serve', hasModels: false },
  mesh: { mode: 'mesh', hasModels: true },
  'mesh-rules': { mode: 'mesh', hasModels: false },
} as const;
export type Setup = keyof typeof SETUPS;
export const SETUP_NAMES = Object.keys(SETUPS) as Setup[];

export function isSetup(name: string): name is Setup {
  return name in SETUPS;
}

export const CONTENDERS = [...SETUP_NAMES, 'direct', 'bare', 'portkey', 'litellm', 'presidio'] as const;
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
  /** Makes sure that no text which is sent from now on is found in a cache from before. */
  emptyCaches?(): Promise<void>;
  /** The audit records since `emptyCaches`, if it has models. Throws if a request was not read whole. */
  checkedRecords?(): Promise<ChatRecord[]>;
}
