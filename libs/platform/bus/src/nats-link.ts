import { existsSync, readFileSync } from 'node:fs';
import { unescape } from 'node:querystring';
import { setTimeout as sleep } from 'node:timers/promises';
import { rootCertificates } from 'node:tls';
import { causeOf, type Logger, StartupError, type TlsFiles } from '@sallyport/platform/runtime';
import { connect, type ConnectionOptions, Events, type NatsConnection, type TlsOptions } from 'nats';

const RETRY_MS = 250;

/** `urls` is a comma-separated list. A token or a user and password in the first replaces the internal credential. */
export function natsOptions(urls: string, internalKey: string, tls?: TlsFiles): ConnectionOptions {
  const parsed = urls.split(',').map((text) => {
    const url = text.includes('://') ? text.trim() : `nats://${text.trim()}`;
    if (!/^(nats|tls):/.test(url) || !URL.canParse(url) || !/^[^%]+$/.test(new URL(url).hostname))
      throw new StartupError('NATS_URL must be like nats://host:4222');
    return new URL(url);
  });
  const [user, pass] = [parsed[0]?.username, parsed[0]?.password].map((part) => unescape(part ?? ''));
  // For an IP address the client gives TLS no server name, and Node would then check the certificate for `localhost`.
  const host = parsed[0]?.hostname.replace(/^\[|\]$/g, '');
  return {
    servers: parsed.map(({ host }) => host),
    ...(pass ? { user, pass } : { token: user || internalKey }),
    ...(parsed[0]?.protocol === 'tls:' ? { tls: Object.assign(tls ? withOwnFiles(tls) : {}, { host }) } : {}),
    name: 'sallyport',
    timeout: 5000,
    maxReconnectAttempts: -1,
    reconnectTimeWait: RETRY_MS,
    ignoreAuthErrorAbort: true,
    // Pings detect a frozen server, which does not close its sockets.
    pingInterval: 2000,
    maxPingOut: 3,
    // Otherwise each request builds a stack trace that is seldom wanted.
    noAsyncTraces: true,
  };
}

/**
 * An external server's certificate need not come from the services' authority. A list given to Node replaces its own, so
 * this one repeats that. The files are read at each connection.
 */
function withOwnFiles({ certFile, keyFile, caFile }: TlsFiles): TlsOptions {
  const extra = process.env.NODE_EXTRA_CA_CERTS;
  const files = [caFile, ...(extra && existsSync(extra) ? [extra] : [])];
  return {
    certFile,
    keyFile,
    get ca() {
      return [...files.map((file) => readFileSync(file, 'utf8')), ...rootCertificates].join('\n');
    },
  };
}

/** A connection that is made in the background and made again when lost, so a process can start while NATS is down. */
export class NatsLink {
  private connection?: NatsConnection;
  private up = false;
  private closed = false;
  /** Undefined if the link was closed first. */
  readonly opened: Promise<NatsConnection | undefined>;

  constructor(
    options: ConnectionOptions,
    private readonly logger: Logger,
  ) {
    this.opened = this.open(options);
  }

  /** The connection, while it is up. */
  get current(): NatsConnection | undefined {
    return this.up ? this.connection : undefined;
  }

  get isClosed(): boolean {
    return this.closed;
  }

  async close(): Promise<void> {
    this.closed = true;
    await Promise.race([this.current?.flush().catch(() => undefined), sleep(1000, undefined, { ref: false })]);
    await this.connection?.close();
  }

  private async open(options: ConnectionOptions): Promise<NatsConnection | undefined> {
    for (let attempt = 0; !this.closed; attempt += 1) {
      try {
        this.connection = await connect(options);
        this.up = true;
        void this.follow(this.connection);
        return this.connection;
      } catch (error) {
        if (attempt === 0) this.logger.warn('cannot connect to NATS; trying again', { cause: causeOf(error) });
        await sleep(RETRY_MS);
      }
    }
    return undefined;
  }

  private async follow(connection: NatsConnection): Promise<void> {
    for await (const { type } of connection.status()) {
      if (type !== Events.Disconnect && type !== Events.Reconnect) continue;
      this.up = type === Events.Reconnect;
      this.logger.warn(this.up ? 'NATS is back' : 'NATS is lost');
    }
  }
}
