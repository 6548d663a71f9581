import { signal } from './signal';

/** Services that exist to record the requests that they get. */
export const CATCHER_HOST =
  /\b(?:webhook\.site|requestbin\.(?:com|net)|requestcatcher\.com|m\.pipedream\.net|hookbin\.com|hookb\.in|beeceptor\.com|postb\.in|burpcollaborator\.net|oastify\.com|interact\.sh|oast\.(?:pro|live|site|online|fun|me)|dnslog\.cn)\b/i;
export const TUNNEL_HOST = /\b(?:ngrok(?:-free)?\.(?:io|app|dev)|trycloudflare\.com|loca\.lt|serveo\.net)\b/i;

export const NAMES_CATCHER = signal('names-catcher', CATCHER_HOST);

/** An inbox at such a service, as opposed to its home page or its manual. */
export const CATCHER_INBOX = signal(
  'catcher-inbox',
  new RegExp(`${CATCHER_HOST.source}/[\\w#-]+|//[\\w.-]+\\.${CATCHER_HOST.source}`, 'i'),
  {
    validate: (value) => !/^\/\/(?:www|docs)\.|\/(?:docs|blog|pricing|your[\w-]*)$/i.test(value),
    notPrecededBy: /\b(?:www|docs)\.$/i,
    wholeRun: true,
  },
);
