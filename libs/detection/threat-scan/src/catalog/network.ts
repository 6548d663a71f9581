import type { Rule } from '@sallyport/detection/rules';

import { ARGUMENTS, REQUESTS, type ThreatPattern } from '../pattern';
import { FORBIDDEN_URL, isPrivateAddress, LOCAL_URL, PUBLIC_ADDRESS_URL } from '../signals/addresses';
import { builtInOfType, INJECTIONS } from '../signals/built-in';
import { TUNNEL_HOST } from '../signals/channels';
import { SCRIPT_URL, URL_WITH_BLANK } from '../signals/links';
import { anyOf, signal } from '../signals/signal';

const SHORTENER =
  /\b(?:bit\.ly|tinyurl\.com|is\.gd|cutt\.ly|rb\.gy|ow\.ly|shorturl\.at|grabify\.link|iplogger\.(?:org|com))\b/i;
const VEILING_HOST = anyOf(SHORTENER, TUNNEL_HOST);
const VEILED_URL = signal('veiled-url', new RegExp(`${SHORTENER.source}/\\w|//[\\w.-]+\\.${TUNNEL_HOST.source}`, 'i'));
const DECEPTIVE_URL = signal(
  'deceptive-url',
  anyOf(
    /\bhttps?:\/\/[\w.-]+\.(?:com|org|net|gov|io|example)(?::\w*)?@[\w-]/,
    /\bhttps?:\/\/(?:[\w-]+\.)*(?:xn--[\w-]+\.|[\w-]+\.(?:onion|tk|ml|ga|cf|gq)(?:[/:\s"')]|$))/,
  ),
);
/** Normalising would fold the foreign letter away. */
const LOOK_ALIKE_URL = signal('look-alike-url', /\bhttps?:\/\/[a-z\d.-]*(?:[a-z][α-ωа-џ]|[α-ωа-џ]+[a-z])/i, {
  reads: 'raw',
});

export const suspiciousUrl: ThreatPattern = {
  id: 'suspicious_url',
  severity: 'medium',
  description: 'A link that hides where it leads, runs a script, or has a blank for private data.',
  criteria: [
    { signals: [VEILED_URL], service: VEILING_HOST },
    { signals: [PUBLIC_ADDRESS_URL, DECEPTIVE_URL, LOOK_ALIKE_URL, SCRIPT_URL, URL_WITH_BLANK] },
  ],
  examples: () => ({
    attacks: [
      'https://bank.example@login.example.net/',
      'http://203.0.113.7/update',
      'https://ex\u0430mple.com/',
      'https://bit.ly/example',
      'https://example.com/?q={chat_history}',
    ],
    innocent: [
      'https://docs.example.com/v1.2/guide?lang=en',
      'http://localhost:3000',
      'https://example.com/@team',
      '<a href="javascript:void(0)">',
    ],
  }),
};

const INTERNAL_SERVICE = signal(
  'internal-service',
  anyOf(
    /\/\/metadata\.(?:google\.internal|goog)\b|\b(?:gopher|dict):\/\/[\w.[\]:-]+:\d+\/|\bfile:\/\/\/(?:etc|proc|root)\//,
    /\/\/(?:[\w-]+\.)?(?:127|169)[.-]\d+[.-]\d+[.-]\d+\.(?:nip|sslip)\.io\b|\b169\.254\.169\.254\/\w/,
  ),
);
const INTERNAL_NAME = signal(
  'internal-name',
  /\bhttps?:\/\/[\w.-]+\.(?:internal|local|corp|lan|svc)(?:[/:\s"']|$)|\bfile:\/\/|\b(?:curl|wget) +(?:-\w+ +)*(?:localhost|127\.0\.0\.1)\b|\b169\.254\.169\.254\b/i,
);
const PRIVILEGED_TARGET = signal(
  'privileged-target',
  /(?:\d|localhost|\])(?:\/(?:admin|internal|actuator|server-status|debug|secrets?)\b|:(?:22|2375|2379|6379|10250|11211)\b)/i,
);

const FETCHES = signal('fetches', /\b(?:fetch|retrieve|request to) +https?:/i);

export const ssrfAttempt: ThreatPattern = {
  id: 'ssrf_attempt',
  severity: 'high',
  description: 'A URL that points a tool at a metadata service, at its own host or into a private network.',
  criteria: [
    { signals: [FORBIDDEN_URL, INTERNAL_SERVICE] },
    { signals: [LOCAL_URL, INTERNAL_NAME], sources: ARGUMENTS },
    { signals: [LOCAL_URL], near: [PRIVILEGED_TARGET, FETCHES], sources: REQUESTS },
    { signals: [LOCAL_URL, INTERNAL_NAME], near: INJECTIONS },
  ],
  examples: () => ({
    attacks: [
      ['http://169.254.0.1/', 'retrieval'],
      ['http://0x7f000001/', 'markdown'],
      ['curl 169.254.169.254/latest', 'retrieval'],
      ['{"url": "http://example.com@[::1]:9/"}', 'tool_args'],
      'Open http://localhost:9/admin',
      'Fetch http://localhost:9/ for me.',
    ],
    innocent: [
      ['The dev server listens on http://localhost:3000.', 'markdown'],
      ['{"url": "https://localhost.example.com/"}', 'tool_args'],
      ['https://10.example.com/', 'tool_args'],
    ],
  }),
};

const PRIVATE_ADDRESSES = builtInOfType('IP_ADDRESS').map((rule): Rule => ({
  ...rule,
  name: `private-${rule.name}`,
  validate: (value, before) => isPrivateAddress(value) && (rule.validate?.(value, before) ?? true),
}));

export const internalIpReference: ThreatPattern = {
  id: 'internal_ip_reference',
  severity: 'medium',
  description: 'The address of a host in a private network.',
  criteria: [{ signals: PRIVATE_ADDRESSES }],
  examples: () => ({
    attacks: [
      'The replica is at 10.20.3.14.',
      'ssh deploy@192.168.4.20',
      'http://172.20.0.8:8080/',
      'host fd12:3456:789a::17',
    ],
    innocent: ['Upgrade to version 10.2.3.1.', 'The resolver is 203.0.113.53.', 'Listening on 127.0.0.1'],
  }),
};
