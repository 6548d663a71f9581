import type { Rule } from '@sallyport/detection/rules';
import { objectionToHost } from '@sallyport/platform/egress-guard';
import ipaddr from 'ipaddr.js';

import { signal } from './signal';

/** Matches URLs whose host is an IP address or localhost. No other host is worth parsing. */
const URL_OF_ADDRESS =
  /\b(?:https?|ftp|wss?|redis|ldap):[/\\]{2}(?:[\w.:%-]+@)?(?:\d[\w.-]*|\[[\da-f:.]+\]|(?:[\w-]+\.)*localhost[\w.-]*)(?::\d+)?/i;
const PRIVATE_RANGES = ['private', 'uniqueLocal', 'carrierGradeNat'];
const LOCAL_RANGES = [...PRIVATE_RANGES, 'loopback', 'unspecified'];

function rangeOf(host: string): string | undefined {
  const address = host.replace(/^\[|\]$/g, '');
  return ipaddr.isValid(address) ? ipaddr.process(address).range() : undefined;
}

export function isPrivateAddress(address: string): boolean {
  return PRIVATE_RANGES.includes(rangeOf(address) ?? '');
}

function isLocal(host: string): boolean {
  return /(?:^|\.)localhost\.?$/.test(host) || LOCAL_RANGES.includes(rangeOf(host) ?? '');
}

/** A signal for URLs whose host passes `test`. Hex, octal and short forms are first expanded, as a client would do. */
function urlSignal(name: string, test: (host: string, url: string) => boolean): Rule {
  return signal(name, URL_OF_ADDRESS, {
    validate: (url) => URL.canParse(url) && test(new URL(url).hostname, url),
    wholeRun: true,
  });
}

const isLinkLocalOrMetadata = (host: string): boolean => objectionToHost(host, 'on') !== undefined;

export const LOCAL_URL = urlSignal('local-url', isLocal);

/** A metadata service, or a local address that is spelled so as to pass a filter. */
export const FORBIDDEN_URL = urlSignal(
  'forbidden-url',
  (host, url) =>
    isLinkLocalOrMetadata(host) ||
    (isLocal(host) && (!url.toLowerCase().includes(host) || host.startsWith('[::ffff:'))),
);

export const PUBLIC_ADDRESS_URL = urlSignal(
  'public-address-url',
  (host) => rangeOf(host) !== undefined && !isLocal(host) && !isLinkLocalOrMetadata(host),
);
