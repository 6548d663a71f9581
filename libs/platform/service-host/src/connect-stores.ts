import { required, waitFor } from '@sallyport/platform/runtime';
import type { ServiceHost } from './service-host';

/** Provides the database, the keyring and the bus. It waits until `sallyport migrate` has set the database up. */
export async function connectStores(host: ServiceHost): Promise<void> {
  const { lifecycle, settings, logger, credential } = host;
  // These are imported here, so that stateless services never load the database and NATS clients.
  const [{ Database, openKeyring, requireSetUp }, { Bus, NatsBus, natsOptions }, { Keyring }] = await Promise.all([
    import('@sallyport/platform/db'),
    import('@sallyport/platform/bus'),
    import('@sallyport/platform/crypto'),
  ]);
  const database = lifecycle.own(Database.at(required(settings.databaseUrl, 'DATABASE_URL')));
  const nats = natsOptions(required(settings.natsUrl, 'NATS_URL'), credential, settings.tls);
  const bus = lifecycle.own(new NatsBus(nats, logger));
  const origin = 'SALLYPORT_MASTER_KEY';
  const key = required(settings.masterKey, origin);
  await waitFor(() => requireSetUp(database), logger, lifecycle.signal);
  host.provide(Database, database);
  host.provide(Bus, bus);
  host.provide(Keyring, await openKeyring(database, () => ({ key, origin })));
}
