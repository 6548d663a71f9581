/** Stores a batch of records. If it throws, the batch is delivered again, so it must tolerate duplicates. */
export type RecordHandler = (bodies: string[], traceparents: (string | undefined)[]) => Promise<void>;

/** The records that are waiting to be stored. */
export interface BusBacklog {
  readonly messages: number;
  /** The age of the oldest record, or 0 if there is none. */
  readonly ageMs: number;
}

export interface Consumer {
  /** Stores as many of the records in hand as it can. The rest stay on the bus for the next consumer. */
  stop(): Promise<void>;
}

/** Carries audit records durably from gateways to the audit service, and hints between any two processes. */
export abstract class Bus {
  /** The messaging system and destination, as they are named in trace spans. */
  abstract readonly system: string;
  abstract readonly destination: string;

  /** Resolves once the record would survive SIGKILL of any process. Otherwise it rejects with `unavailable`. */
  abstract append(body: string, traceparent?: string): Promise<void>;

  abstract canAppend(): Promise<boolean>;

  abstract readBacklog(): Promise<BusBacklog>;

  abstract consume(handler: RecordHandler): Consumer;

  /** Notifies the topic's listeners. A hint may be lost, so use it only to make something happen sooner. */
  abstract hint(topic: string): void;

  abstract onHint(topic: string, listener: () => void): void;

  abstract close(): Promise<void>;
}
