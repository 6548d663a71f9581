/** Far longer than any real host name, even a percent-encoded one. Longer input is rejected without being parsed. */
const LONGEST_HOST = 1024;

/**
 * Normalizes a host, with or without a port, as a client does before connecting: lower case, Punycode, no trailing dot,
 * and numeric addresses in their usual form. Returns undefined if the text is not a single host.
 */
export function canonicalHost(hostAndPort: string): string | undefined {
  if (hostAndPort.length > LONGEST_HOST || /[/\\?#@]/.test(hostAndPort)) return undefined;
  const isBareIpv6 = /^[\da-f]*:[\da-f]*:[\da-f:.]*$/i.test(hostAndPort);
  const withoutZone = hostAndPort.replace(/^(\[[^%\]]*)%[^\]]*/, '$1');
  try {
    const host = new URL(`http://${isBareIpv6 ? `[${hostAndPort}]` : withoutZone}`).hostname.replace(/\.$/, '');
    return /^(?:[\w-]+(?:\.[\w-]+)*|\[.+\])$/.test(host) ? host : undefined;
  } catch {
    return undefined;
  }
}

/** Whether a text is a valid entry of a domain allow list: `*`, a host, or `*.` followed by a host. */
export function isDomainPattern(pattern: string): boolean {
  const host = pattern.replace(/^\*\./, '');
  return pattern === '*' || (!/^(?:[^:]*|\[.*\]):\d*$/.test(host) && canonicalHost(host) !== undefined);
}
