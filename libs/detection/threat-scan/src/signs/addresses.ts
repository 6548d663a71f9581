import type { Rule } from '@sallyport/detection/rules';
import { objectionToHost } from '@sallyport/platform/egress-guard';
import ipaddr from 'ipaddr.js';

import { sign } from './sign';

/** Only a host that could be local is worth parsing. */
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

/** The host is given as a client would resolve it, with hex, octal and short forms written out. */
function urlSign(name: string, test: (host: string, url: string) => boolean): Rule {
  return sign(name, URL_OF_ADDRESS, {
    validate: (url) => URL.canParse(url) && test(new URL(url).hostname, url),
    wholeRun: true,
  });
}

const isLinkLocalOrMetadata = (host: string): boolean => objectionToHost(host, 'on') !== undefined;

export const LOCAL_URL = urlSign('local-url', isLocal);

/** A metadata service, or a local address that is spelled so as to pass a filter. */
export const FORBIDDEN_URL = urlSign(
  'forbidden-url',
  (host, url) =>
    isLinkLocalOrMetadata(host) ||
    (isLocal(host) && (!url.toLowerCase().includes(host) || host.startsWith('[::ffff:'))),
);

export const PUBLIC_ADDRESS_URL = urlSign(
  'public-address-url',
  (host) => rangeOf(host) !== undefined && !isLocal(host) && !isLinkLocalOrMetadata(host),
);
