// Loaded first by each local pod, in place of the cluster's DNS. A name has the addresses that the file in
// CLUSTER_NAMES gives it now, and no query leaves the process.
import dns from 'node:dns';
import { readFileSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { isIP } from 'node:net';
import { callbackify } from 'node:util';

/** @param {string} host */
async function find(host) {
  if (isIP(host)) return [{ address: host, family: isIP(host) }];
  /** @type {string[]} */
  const found = JSON.parse(readFileSync(process.env.CLUSTER_NAMES ?? '', 'utf8'))[host] ?? [];
  if (found.length === 0) throw Object.assign(new Error(`getaddrinfo ENOTFOUND ${host}`), { code: 'ENOTFOUND' });
  return found.map((address) => ({ address, family: 4 }));
}

/** @param {string} host */
const resolve4 = async (host) => (await find(host)).map(({ address }) => address);
/** @param {string} _host */
const resolve6 = async (_host) => [];

Object.assign(dns, {
  /** @type {(host: string, options: dns.LookupOptions | Function, done?: Function) => void} */
  lookup(host, options, done) {
    const answer = typeof options === 'function' ? options : done;
    const wantsAll = typeof options === 'object' && options.all;
    find(host).then(
      (all) => (wantsAll ? answer?.(null, all) : answer?.(null, all[0]?.address, all[0]?.family)),
      (error) => answer?.(error),
    );
  },
  resolve4: callbackify(resolve4),
  resolve6: callbackify(resolve6),
});
Object.assign(dns.promises, {
  /** @type {(host: string, options?: dns.LookupOptions) => Promise<unknown>} */
  lookup: async (host, options) => (options?.all ? find(host) : (await find(host))[0]),
  resolve4,
  resolve6,
});
Object.assign(dns.promises.Resolver.prototype, { resolve4, resolve6, resolveTxt: resolve6 });
syncBuiltinESMExports();
