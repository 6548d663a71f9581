import { execFileSync } from 'node:child_process';
import { SERVICE_NAMES } from '@sallyport/contracts/proto';
import { pidOf, whileDead, whileFrozen } from '../support/mesh';
import type { Product } from '../support/product';

export interface Fault {
  readonly name: string;
  /** The gateway that cannot answer at all meanwhile, by its place in `urls`. */
  readonly silences?: number;
  /** The kill switch needs itself, the database and any one gateway. */
  readonly sparesSwitch: boolean;
  during(product: Product, work: () => Promise<void>): Promise<void>;
}

export const GATEWAYS = 2;

const gateways = Array.from({ length: GATEWAYS }, (_, index) => `gateway-${index}`);
const MEMBERS = [...SERVICE_NAMES, 'nats', 'postgres', ...gateways];

function onEachMember(verb: string, hold: typeof whileDead): Fault[] {
  return MEMBERS.map((member) => ({
    name: `${verb} ${member}`,
    silences: gateways.includes(member) ? gateways.indexOf(member) : undefined,
    sparesSwitch: !['kill-switch', 'postgres'].includes(member),
    during: (product, work) => hold(product, member, work),
  }));
}

export const MESH_FAULTS = [...onEachMember('kill', whileDead), ...onEachMember('freeze', whileFrozen)];

export const KILL_SERVE: Fault = {
  name: 'kill serve',
  silences: 0,
  sparesSwitch: false,
  async during(product, work) {
    await product.end('SIGKILL');
    await work();
    await product.start();
  },
};

/** With a file size limit of 0, every write to a file fails. That is harsher than a full disk, and needs no privilege. */
export const FAIL_WRITES: Fault = {
  name: 'fail writes of serve',
  sparesSwitch: false,
  async during(product, work) {
    const limit = (bytes: string): unknown =>
      execFileSync('prlimit', [`--pid=${pidOf(product, 'main')}`, `--fsize=${bytes}:`]);
    limit('0');
    await work().finally(() => limit('unlimited'));
  },
};
