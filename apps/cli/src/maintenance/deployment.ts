import { existsSync } from 'node:fs';
import { type Bus, FileBus, FileTables, NatsBus, natsOptions, NatsTables, type Tables } from '@sallyport/platform/bus';
import { Database, type MasterKey } from '@sallyport/platform/db';
import { type Lifecycle, Logger, Settings, StartupError } from '@sallyport/platform/runtime';
import { DataFolder, MASTER_KEY_VARIABLE } from '../host/data-folder';
import { hasLocalDatabase, LOCAL, openLocalDatabase } from '../host/local-stores';
import { storedMajorVersion } from '../mesh/postgres';
import { Servers } from '../mesh/servers';
import { Supervisor } from '../mesh/supervisor';

export interface Target {
  /** Selects the stores of `mesh` instead of those of `serve`. */
  readonly mesh?: boolean;
}

/** The stores of a deployment, opened with none of its services. */
export class Deployment {
  readonly settings = new Settings(process.env);
  private readonly logger = new Logger('sallyport', this.settings.logLevel);
  private folder?: DataFolder;

  constructor(
    private readonly lifecycle: Lifecycle,
    private readonly target: Target,
  ) {}

  /**
   * The data folder is locked on first use only, so a mesh whose database and master key come from the environment can
   * keep running.
   */
  get data(): DataFolder {
    return (this.folder ??= new DataFolder(this.settings.dataDir));
  }

  /** Describes the database, for messages. */
  get name(): string {
    if (!this.target.mesh) return `the embedded database in ${this.settings.dataDir}`;
    return this.settings.databaseUrl
      ? 'the database at DATABASE_URL'
      : `the mesh's database in ${this.settings.dataDir}`;
  }

  get masterKey(): MasterKey {
    const key = this.settings.masterKey;
    return key ? { key, origin: MASTER_KEY_VARIABLE } : this.data.masterKey(undefined)(false);
  }

  /** Opens the database, and fails if no earlier start has created it. */
  async existingDatabase(): Promise<Database> {
    const { databaseUrl, dataDir } = this.settings;
    const { mesh } = this.target;
    if (mesh && databaseUrl) return this.connect(databaseUrl);
    if (!existsSync(dataDir) || !(mesh ? storedMajorVersion(this.data) : hasLocalDatabase(this.data))) {
      const kind = mesh ? 'database of the mesh' : 'embedded database';
      throw new StartupError(`there is no ${kind} in ${dataDir} (SALLYPORT_DATA_DIR sets it)`);
    }
    return mesh ? this.connect(await this.servers().startDatabase()) : this.embedded();
  }

  /** Opens the database, the bus and the tables, creating them if needed. */
  async stores(): Promise<{ database: Database; bus: Bus; tables: Tables }> {
    const { lifecycle, logger } = this;
    if (!this.target.mesh) {
      return {
        database: await this.embedded(),
        bus: lifecycle.own(new FileBus(this.data.folder(LOCAL.journal), logger)),
        tables: lifecycle.own(new FileTables(this.data.folder(LOCAL.tables))),
      };
    }
    const servers = this.servers();
    const { databaseUrl, natsUrl } = await servers.startBoth();
    const options = natsOptions(natsUrl, servers.internalKey, this.settings.tls);
    const [bus, tables] = [lifecycle.own(new NatsBus(options, logger)), lifecycle.own(new NatsTables(options, logger))];
    await Promise.all([bus.connected, tables.connected]);
    return { database: await this.connect(databaseUrl), bus, tables };
  }

  private servers(): Servers {
    return new Servers(this.settings, this.data, new Supervisor(this.lifecycle, this.data, this.logger));
  }

  private async embedded(): Promise<Database> {
    return this.lifecycle.own(await openLocalDatabase(this.data, this.logger));
  }

  private async connect(url: string): Promise<Database> {
    const database = this.lifecycle.own(Database.at(url));
    await database.requireReachable();
    return database;
  }
}
