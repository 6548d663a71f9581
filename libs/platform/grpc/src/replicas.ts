import { createHash } from 'node:crypto';
import { lookup } from 'node:dns/promises';
import { isIP } from 'node:net';
import { hostPort } from '@sallyport/platform/runtime';

const LOOKUP_EVERY_MS = 2000;

/** Returns every address of a host name. */
export type Resolve = (host: string) => Promise<string[]>;

const byDns: Resolve = async (host) => (await lookup(host, { all: true })).map(({ address }) => address);

interface Connected {
  readonly isReady: boolean;
  close(): void;
}

export function splitAddress(address: string): { host: string; port: number } {
  const [, host = '', port = ''] = /^(?:dns:\/*)?\[?(.*?)\]?:(\d+)$/.exec(address) ?? [];
  return { host, port: Number(port) };
}

/**
 * A connection to each replica behind a name. gRPC's own balancing looks a name up again only when a connection ends, so
 * it would never call a replica that was added since.
 */
export class Replicas<Replica extends Connected> {
  private known: { address: string; replica: Replica }[] = [];
  private turn = 0;
  private nextLookupAt = 0;
  private isClosed = false;

  constructor(
    private readonly address: string,
    private readonly connect: (address: string) => Replica,
    private readonly resolve = byDns,
  ) {}

  /**
   * Picks a connected replica: the next in turn or, given a key, the one that ranks best for it (rendezvous hashing).
   * Every caller picks the same replica for a key. Returns nothing until the name has been looked up.
   */
  pick(key?: string): Replica | undefined {
    if (performance.now() >= this.nextLookupAt) void this.refresh();
    const { known } = this;
    if (key !== undefined && known.length > 1) return this.bestFor(key);
    for (let left = known.length; left > 0; left -= 1) {
      this.turn = (this.turn + 1) % known.length;
      const replica = known[this.turn]?.replica;
      if (replica?.isReady) return replica;
    }
    return undefined;
  }

  /** Any connected replica but this one. */
  pickOtherThan(failed: Replica): Replica | undefined {
    return this.known.find(({ replica }) => replica !== failed && replica.isReady)?.replica;
  }

  close(): void {
    this.isClosed = true;
    for (const { replica } of this.known.splice(0)) replica.close();
  }

  private bestFor(key: string): Replica | undefined {
    let best: { rank: string; replica?: Replica } = { rank: '' };
    for (const { address, replica } of this.known) {
      if (!replica.isReady) continue;
      const rank = createHash('sha256').update(`${address} ${key}`).digest('hex');
      if (rank > best.rank) best = { rank, replica };
    }
    return best.replica;
  }

  private async refresh(): Promise<void> {
    this.nextLookupAt = Infinity;
    const { host, port } = splitAddress(this.address);
    // If the lookup fails, the known replicas stay in use.
    const found = isIP(host) ? [host] : await this.resolve(host).catch(() => []);
    this.nextLookupAt = performance.now() + LOOKUP_EVERY_MS;
    if (this.isClosed || found.length === 0) return;
    const addresses = new Set(found.map((each) => hostPort(each, port)));
    for (const { address, replica } of this.known) if (!addresses.has(address)) replica.close();
    this.known = Array.from(
      addresses,
      (address) => this.known.find((each) => each.address === address) ?? { address, replica: this.connect(address) },
    );
  }
}
