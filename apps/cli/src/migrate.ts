import { natsOptions, prepareNats } from '@sallyport/platform/bus';
import { Database } from '@sallyport/platform/db';
import { Lifecycle, Logger, required, Settings, StartupError, waitFor } from '@sallyport/platform/runtime';
import { MASTER_KEY_VARIABLE } from './host/data-folder';
import { setUp } from './host/set-up';

/** Makes NATS and the database ready for the services, from any earlier state. Several may run at once. */
export function migrate(waitSeconds: number): Promise<void> {
  return Lifecycle.runToEnd(async (lifecycle) => {
    const settings = new Settings(process.env);
    const logger = new Logger('migrate', settings.logLevel);
    const master = { key: required(settings.masterKey, MASTER_KEY_VARIABLE), origin: MASTER_KEY_VARIABLE };
    const nats = natsOptions(required(settings.natsUrl, 'NATS_URL'), settings.internalKey ?? '', settings.tls);
    if (!nats.token && !nats.pass)
      throw new StartupError('SALLYPORT_INTERNAL_KEY must be set, unless NATS_URL has a credential');
    // A migration may rewrite a large table, or wait its turn behind one that does.
    const database = lifecycle.own(Database.at(required(settings.databaseUrl, 'DATABASE_URL'), { query_timeout: 0 }));

    const patience = new AbortController();
    const giveUp = (): void => patience.abort();
    setTimeout(giveUp, waitSeconds * 1000).unref();
    lifecycle.signal.addEventListener('abort', giveUp);
    await waitFor(() => database.requireReachable(), logger, patience.signal);
    // Before the database is set up, since that is what the services wait for.
    await waitFor(() => prepareNats(nats), logger, patience.signal);
    await setUp(database, settings, () => master);
    console.log('The database and NATS are ready.');
  });
}
