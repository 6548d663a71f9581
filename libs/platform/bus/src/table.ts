export interface Entry {
  readonly value: string;
  readonly revision: number;
}

/** Small values that every gateway shares, each kept for a while after it was last written. Keys match `[\w.-]+`. */
export interface Table {
  read(key: string): Promise<Entry | undefined>;
  /** Writes only if the key is still at `revision`, where 0 means absent. Gives the new revision, or undefined if it was not. */
  write(key: string, value: string, revision: number): Promise<number | undefined>;
}

const HOUR_MS = 3_600_000;

export const TABLES = {
  rate: { keepMs: 120_000, durable: false },
  quota: { keepMs: 32 * 24 * HOUR_MS, durable: true },
  idempotency: { keepMs: 24 * HOUR_MS, durable: true },
  session: { keepMs: HOUR_MS, durable: false },
} as const;
export type TableName = keyof typeof TABLES;

/** NATS KV in the mesh, and memory over an append-only file in one process. During an outage, calls reject with `unavailable`. */
export abstract class Tables {
  abstract table(name: TableName): Table;
}
