import { objectionToHost } from '@sallyport/platform/egress-guard';

import { canonicalHost } from './host';

/** `local` is a private or local address, and `unlisted` any other host that the list does not allow. */
export type HostStatus = 'allowed' | 'local' | 'unlisted';

/** Names of the local machine and of cloud metadata services, which no allow list can permit. */
const ALWAYS_LOCAL =
  /^(?:localhost\.localdomain|ip6-localhost|ip6-loopback|metadata|metadata\.google\.internal|metadata\.goog|instance-data(?:\.ec2\.internal)?)$/;
/** Suffixes that only a private network resolves. */
const PRIVATE_SUFFIX = /\.(?:internal|local|localdomain|lan|home\.arpa)$/;

export class DomainList {
  private readonly hosts = new Set<string | undefined>();
  private readonly wildcardDomains = new Set<string | undefined>();
  private readonly allowsPublic: boolean;

  constructor(patterns: readonly string[]) {
    this.allowsPublic = patterns.includes('*');
    for (const pattern of patterns) {
      if (pattern.startsWith('*.')) this.wildcardDomains.add(canonicalHost(pattern.slice(2)));
      else this.hosts.add(canonicalHost(pattern));
    }
  }

  /** Classifies a canonical host. Pass undefined for a destination whose host cannot be parsed. */
  statusOf(host: string | undefined): HostStatus {
    if (host === undefined) return 'unlisted';
    if (objectionToHost(host, 'off') || ALWAYS_LOCAL.test(host)) return 'local';
    if (this.isListed(host)) return 'allowed';
    if (PRIVATE_SUFFIX.test(host)) return 'local';
    // A name without a dot is completed by the local search domain, so it is not public.
    return this.allowsPublic && /[.:]/.test(host) ? 'allowed' : 'unlisted';
  }

  private isListed(host: string): boolean {
    if (this.hosts.has(host) || this.wildcardDomains.has(host)) return true;
    for (let dot = host.indexOf('.'); dot >= 0; dot = host.indexOf('.', dot + 1)) {
      if (this.wildcardDomains.has(host.slice(dot + 1))) return true;
    }
    return false;
  }
}
