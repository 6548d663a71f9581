import { natsOptions, prepareNats } from '@sallyport/platform/bus';
import type { Settings } from '@sallyport/platform/runtime';
import type { DataFolder } from '../host/data-folder';
import { pickPort } from '../host/ports';
import { GRACE_MS } from './members';
import { natsMember } from './nats';
import { postgresMember, storedMajorVersion } from './postgres';
import { findNats, findPostgres } from './programs';
import type { Member, Supervisor } from './supervisor';

/** The mesh's NATS and PostgreSQL. It uses the servers that the environment names, and starts its own for the rest. */
export class Servers {
  readonly internalKey: string;

  constructor(
    private readonly settings: Settings,
    private readonly data: DataFolder,
    private readonly supervisor: Supervisor,
    private readonly taken = new Set<number>(),
  ) {
    this.internalKey = settings.internalKey ?? data.secret('internal.key');
  }

  async startBoth(): Promise<{ databaseUrl: string; natsUrl: string }> {
    const [nats, postgres] = [await this.nats(), await this.postgres()];
    await this.start(nats, postgres);
    await prepareNats(natsOptions(nats.url, this.internalKey, this.settings.tls));
    return { databaseUrl: postgres.url, natsUrl: nats.url };
  }

  async startDatabase(): Promise<string> {
    const postgres = await this.postgres();
    await this.start(postgres);
    return postgres.url;
  }

  private async nats(): Promise<{ url: string }> {
    const { settings, data, taken, internalKey } = this;
    return settings.natsUrl
      ? { url: settings.natsUrl }
      : natsMember(findNats(), data, await pickPort(taken), internalKey);
  }

  private async postgres(): Promise<{ url: string }> {
    const { settings, data, taken } = this;
    return settings.databaseUrl
      ? { url: settings.databaseUrl }
      : postgresMember(findPostgres(storedMajorVersion(data)), data, await pickPort(taken));
  }

  private start(...servers: { url: string }[]): Promise<void> {
    const own = servers.filter((server): server is Member & { url: string } => 'command' in server);
    return this.supervisor.start(own, GRACE_MS.servers);
  }
}
