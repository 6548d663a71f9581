import ipaddr from 'ipaddr.js';

type Address = ipaddr.IPv4 | ipaddr.IPv6;
type Range = [Address, number];

/** Which loopback and private addresses outbound calls may go to. */
export type PrivateEgress = 'on' | 'off' | readonly Range[];

/** The ranges, as ipaddr.js names them, that no setting can allow. */
const ALWAYS_BLOCKED = ['linkLocal', 'multicast', 'broadcast'];

/** Cloud metadata services outside the link-local ranges: AWS and Google over IPv6, Alibaba, Azure and Oracle. */
const METADATA = ['fd00:ec2::/32', 'fd20:ce::254/128', '100.100.100.200/32', '168.63.129.16/32', '192.0.0.192/32'].map(
  (range) => ipaddr.parseCIDR(range),
);

/** IPv6 ranges that carry an IPv4 address, and the byte at which it starts: mapped, translated, NAT64 and 6to4. */
const IPV4_EMBEDDINGS = Object.entries({
  '::ffff:0:0/96': 12,
  '::ffff:0:0:0/96': 12,
  '64:ff9b::/96': 12,
  '2002::/16': 2,
}).map(([range, at]) => [ipaddr.parseCIDR(range), at] as const);
const GLOBAL_IPV6 = ipaddr.parseCIDR('2000::/3');

/**
 * Parses `on`, `off`, or CIDR ranges and addresses separated by commas or spaces. Returns undefined for anything else.
 */
export function parsePrivateEgress(text: string): PrivateEgress | undefined {
  const word = text.trim().toLowerCase();
  if (word === 'on' || word === 'off') return word;
  const ranges = word
    .split(/[\s,]+/)
    .filter(Boolean)
    .map((part) => (part.includes('/') ? part : `${part}/${part.includes(':') ? 128 : 32}`));
  const isRange = (range: string): boolean =>
    ipaddr.IPv6.isValidCIDR(range) || (/^(\d+\.){3}\d+\//.test(range) && ipaddr.IPv4.isValidCIDR(range));
  return ranges.length > 0 && ranges.every(isRange) ? ranges.map((range) => ipaddr.parseCIDR(range)) : undefined;
}

function isIn(address: Address, range: Range): boolean {
  return address.kind() === range[0].kind() && address.match(range);
}

function unwrapped(address: Address): Address {
  const [, at] = IPV4_EMBEDDINGS.find(([range]) => isIn(address, range)) ?? [];
  return at === undefined ? address : ipaddr.fromByteArray(address.toByteArray().slice(at, at + 4));
}

/** Why an IP address may not be connected to, or undefined if it may. */
export function objectionToAddress(ip: string, policy: PrivateEgress): string | undefined {
  if (!ipaddr.isValid(ip)) return 'is not an IP address';
  const address = unwrapped(ipaddr.parse(ip));
  if (ALWAYS_BLOCKED.includes(address.range()) || METADATA.some((range) => isIn(address, range))) {
    return 'is a link-local, multicast or cloud metadata address, which is never allowed';
  }
  const isPublic = address.range() === 'unicast' && (address.kind() === 'ipv4' || isIn(address, GLOBAL_IPV6));
  if (isPublic || policy === 'on' || (policy !== 'off' && policy.some((range) => isIn(address, range))))
    return undefined;
  return 'is a private address, which SALLYPORT_PRIVATE_EGRESS does not allow';
}

/**
 * Why a URL's host may not be connected to, as far as can be told without DNS. Any name but localhost passes here, and
 * is checked later by the address that it resolves to.
 */
export function objectionToHost(hostname: string, policy: PrivateEgress): string | undefined {
  const host = hostname.replace(/^\[|\]$|\.$/g, '').toLowerCase();
  if (ipaddr.isValid(host)) return objectionToAddress(host, policy);
  if (host !== 'localhost' && !host.endsWith('.localhost')) return undefined;
  return objectionToAddress('::1', policy) && objectionToAddress('127.0.0.1', policy);
}
