import { startProvider } from '../contenders/provider';
import { Tenant } from '../contenders/sallyport';
import { peakFigures } from '../peaks';
import type { BenchOptions, Figure, Scenario } from '../scenario';
import { scoped } from '../scope';
import { median } from '../statistics';
import { atMost, ratio } from '../targets';
import { CHATS, trial } from '../trial';
import { isStore } from '../usage';

/** Memory is flat if its median in the last fifth of the time is within this of that in the second fifth. */
const FLAT = 1.1;

async function soak(tenant: Tenant, { minutes, connections, signal }: BenchOptions): Promise<Figure[]> {
  const fifths = [];
  while (fifths.length < 5)
    fifths.push((await trial(tenant, CHATS, { connections, seconds: minutes * 12, signal })).memoryMb);
  const [, early = [], , , late = []] = fifths;
  // PostgreSQL and NATS keep the records, so they are meant to grow.
  const names = Object.keys(tenant.processes).filter((name) => !isStore(name));
  return [
    { what: 'requests', of: tenant.name, value: tenant.sent, unit: '' },
    ...peakFigures(tenant.name, fifths.flat()),
    ...names.flatMap((name) => {
      const [before, after] = [early, late].map((samples) => ({ value: median(samples.map((mb) => mb[name] ?? NaN)) }));
      return ratio(`${tenant.name}: memory of ${name}, late against early`, after, before, atMost(FLAT));
    }),
  ];
}

export const soakScenario: Scenario = {
  name: 'soak',
  summary: 'memory on rules alone under full load for --minutes, in one process and in the mesh at the same time',
  run: (options) =>
    scoped(async (own) => {
      const tenants: Tenant[] = [];
      for (const name of ['rules', 'mesh-rules'] as const)
        if (options.contenders.includes(name)) tenants.push(await Tenant.start(name, await startProvider(own), own));
      return (await Promise.all(tenants.map((tenant) => soak(tenant, options)))).flat();
    }),
};
