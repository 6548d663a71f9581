import type { Detector, Mark } from '@sallyport/contracts/proto';

/** One window for a worker to read. */
export interface Task {
  readonly detector: Detector;
  readonly text: string;
  readonly labels: readonly string[];
}

/** A worker's first message says how its start went. Each later one answers a task. */
export type Reply = { readonly marks: Mark[] } | { readonly failure: string };
