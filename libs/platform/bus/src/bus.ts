/** Stores a batch of records. If it throws, they come again, so it must not mind seeing one twice. */
export type RecordHandler = (bodies: string[], traceparents: (string | undefined)[]) => Promise<void>;

/** What waits to be stored. */
export interface BusBacklog {
  readonly messages: number;
  /** Of the oldest, or 0. */
  readonly ageMs: number;
}

export interface Consumer {
  /** Hands over what it can of the records it holds. The rest wait on the bus for the next consumer. */
  stop(): Promise<void>;
}

/** Carries audit records durably from gateways to the audit service, and hints between any two processes. */
export abstract class Bus {
  /** What carries the records, and where to, as spans name them. */
  abstract readonly system: string;
  abstract readonly destination: string;

  /** Resolves once the record would survive SIGKILL of any process. Refuses with `unavailable` otherwise. */
  abstract append(id: string, body: string, traceparent?: string): Promise<void>;

  /** As `append`, for a restore, during which nothing consumes. */
  keep(id: string, body: string): Promise<void> {
    return this.append(id, body);
  }

  abstract canAppend(): Promise<boolean>;

  abstract readBacklog(): Promise<BusBacklog>;

  abstract consume(handler: RecordHandler): Consumer;

  /** A hint may be lost, so it can only make something happen sooner. */
  abstract hint(topic: string): void;

  abstract onHint(topic: string, listener: () => void): void;

  abstract close(): Promise<void>;
}
