import type { Provider } from '@nestjs/common';
import type { Input } from '@sallyport/contracts/http-api';
import { type AdminApi, RequestError, type ServiceDefinition } from '@sallyport/contracts/proto';
import { Bus } from '@sallyport/platform/bus';
import { Keyring } from '@sallyport/platform/crypto';
import { CONFIG_CHANGED, ConfigWriter, Database } from '@sallyport/platform/db';
import { Settings } from '@sallyport/platform/runtime';
import type { DatabaseAccess, Operation } from './operation';

/** Builds a service with a single RPC that runs an operation by its id. The admin and kill-switch services use it. */
export function operationService(
  { fullName }: ServiceDefinition,
  operations: readonly Operation[],
): Provider<AdminApi> {
  const byId = new Map(operations.map((operation) => [operation.id, operation]));
  return {
    provide: fullName,
    inject: [Database, Keyring, Settings, Bus],
    useFactory(database: Database, keyring: Keyring, settings: Settings, bus: Bus): AdminApi {
      const writer = new ConfigWriter(database, keyring, () => bus.hint(CONFIG_CHANGED));
      return {
        async call({ operation: id, caller, requestId, input }) {
          const operation = byId.get(id);
          if (!operation) throw new RequestError('unavailable', `the service is of a release that has no ${id}`);
          const shared = { caller, orgId: caller.orgId, requestId, keyring, settings };
          const access: DatabaseAccess = {
            read: (work) => database.run((tx) => work({ ...shared, tx })),
            write: (work) => writer.commit({ ...caller, requestId }, (change) => work({ ...shared, ...change })),
          };
          const output = await operation.run(access, JSON.parse(input) as Input);
          return { output: output === undefined ? '' : JSON.stringify(output) };
        },
      };
    },
  };
}
