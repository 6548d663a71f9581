import type { BusBacklog } from '@sallyport/platform/bus';

export interface SinkLag {
  /** How many enabled sinks failed their last delivery. */
  readonly failing: number;
  /** Of the sink that is furthest behind. */
  readonly records: number;
  readonly seconds: number;
}

/** A reading that fails or hangs is left out of the scrape. */
export interface StateReaders {
  readonly isReady: () => boolean;
  readonly isConfigCurrent: () => boolean;
  readonly backlog: () => Promise<BusBacklog>;
  readonly sinks: () => Promise<SinkLag>;
}
