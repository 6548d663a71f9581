import { PrismaPg } from '@prisma/adapter-pg';
import { RequestError } from '@sallyport/contracts/proto';
import { causeOf, errorCode, StartupError } from '@sallyport/platform/runtime';
import { Pool, type PoolConfig } from 'pg';
import { type Prisma, PrismaClient } from './generated/client';

export type Transaction = Prisma.TransactionClient;

const WAIT_MS = 10_000;

/** A process frozen inside a transaction must not keep its locks from the others for long. */
const IDLE_IN_TRANSACTION_MS = 5000;

/** The error codes that mean the database is unreachable: Prisma's, then the operating system's. */
const UNREACHABLE_CODES = /^(P10\d\d|P2024|P2028|P2037|E[A-Z]+)$/;
const UNREACHABLE_WORDS =
  /time(d )?out|terminat|connection|not queryable|shutting down|starting up|recovery mode|reach|no space left|could not (extend|write|create|open|access)/i;

/** The database, which is PostgreSQL or PGlite. Both are reached through `pg`, so callers cannot tell them apart. */
export class Database {
  readonly pool: Pool;
  private readonly prisma: PrismaClient;

  constructor(
    config: PoolConfig,
    private readonly afterClose?: () => Promise<void>,
  ) {
    this.pool = new Pool({ connectionTimeoutMillis: WAIT_MS, keepAlive: true, ...config });
    // A connection that breaks is dropped from the pool, and the next query reports the outage.
    this.pool.on('error', () => undefined);
    this.pool.on('connect', (client) => client.on('error', () => undefined));
    this.prisma = new PrismaClient({ adapter: new PrismaPg(this.pool), errorFormat: 'minimal' });
  }

  static at(url: string, overrides?: PoolConfig): Database {
    if (!/^postgres(ql)?:\/\//.test(url))
      throw new StartupError('DATABASE_URL must be like postgres://user:password@host:5432/name');
    return new Database({
      connectionString: url,
      max: 8,
      query_timeout: WAIT_MS,
      idle_in_transaction_session_timeout: IDLE_IN_TRANSACTION_MS,
      ...overrides,
    });
  }

  async requireReachable(): Promise<void> {
    try {
      await this.pool.query('SELECT 1');
    } catch (error) {
      throw new StartupError(`cannot connect to the database at DATABASE_URL: ${causeOf(error)}`);
    }
  }

  /** Runs queries outside a transaction. An outage becomes a `RequestError` of the kind `unavailable`. */
  async run<T>(work: (db: Transaction) => Promise<T>): Promise<T> {
    try {
      return await work(this.prisma);
    } catch (error) {
      throw isOutage(error) ? new RequestError('unavailable', 'the database is unavailable') : error;
    }
  }

  /** Only `tx` may be used inside: the embedded database has one connection, so anything else would wait for ever. */
  transaction<T>(work: (tx: Transaction) => Promise<T>, isolationLevel?: Prisma.TransactionIsolationLevel): Promise<T> {
    return this.run(() => this.prisma.$transaction(work, { isolationLevel, maxWait: WAIT_MS, timeout: 6 * WAIT_MS }));
  }

  async close(): Promise<void> {
    await this.prisma.$disconnect();
    await this.pool.end();
    await this.afterClose?.();
  }
}

function isOutage(error: unknown): boolean {
  if (error instanceof RequestError) return false;
  return UNREACHABLE_CODES.test(errorCode(error) ?? '') || UNREACHABLE_WORDS.test(causeOf(error));
}

export function isDuplicate(error: unknown): boolean {
  return errorCode(error) === 'P2002';
}
