/** Far more than a name can be, even percent-encoded. Converting a longer one would only cost time. */
const LONGEST_HOST = 1024;

/**
 * A host, with or without a port, as a client spells it before connecting: lower case, Punycode, no trailing dot, and
 * numeric addresses in their usual form. Undefined if it is no single host.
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

/** Whether a text can stand in a domain allow list: `*`, a host, or `*.` and a host. */
export function isDomainPattern(pattern: string): boolean {
  const host = pattern.replace(/^\*\./, '');
  return pattern === '*' || (!/^(?:[^:]*|\[.*\]):\d*$/.test(host) && canonicalHost(host) !== undefined);
}
