import { objectionToHost } from '@sallyport/platform/egress-guard';

import { canonicalHost } from './host';

/** `local` is a private or local address, and `unlisted` any other host that the list does not allow. */
export type Standing = 'allowed' | 'local' | 'unlisted';

/** Names of this machine and of cloud metadata services, which no list opens. */
const ALWAYS_LOCAL =
  /^(?:localhost\.localdomain|ip6-localhost|ip6-loopback|metadata|metadata\.google\.internal|metadata\.goog|instance-data(?:\.ec2\.internal)?)$/;
/** Suffixes that only a private network resolves. */
const PRIVATE_SUFFIX = /\.(?:internal|local|localdomain|lan|home\.arpa)$/;

export class DomainList {
  private readonly hosts = new Set<string | undefined>();
  private readonly trees = new Set<string | undefined>();
  private readonly allowsPublic: boolean;

  constructor(patterns: readonly string[]) {
    this.allowsPublic = patterns.includes('*');
    for (const pattern of patterns) {
      if (pattern.startsWith('*.')) this.trees.add(canonicalHost(pattern.slice(2)));
      else this.hosts.add(canonicalHost(pattern));
    }
  }

  /** Takes a canonical host, or undefined for a destination whose host cannot be read. */
  standingOf(host: string | undefined): Standing {
    if (host === undefined) return 'unlisted';
    if (objectionToHost(host, 'off') || ALWAYS_LOCAL.test(host)) return 'local';
    if (this.names(host)) return 'allowed';
    if (PRIVATE_SUFFIX.test(host)) return 'local';
    // A name without a dot is completed by the local search domain, so it is not public.
    return this.allowsPublic && /[.:]/.test(host) ? 'allowed' : 'unlisted';
  }

  private names(host: string): boolean {
    if (this.hosts.has(host) || this.trees.has(host)) return true;
    for (let dot = host.indexOf('.'); dot >= 0; dot = host.indexOf('.', dot + 1)) {
      if (this.trees.has(host.slice(dot + 1))) return true;
    }
    return false;
  }
}
