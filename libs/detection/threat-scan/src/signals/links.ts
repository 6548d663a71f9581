import { anyOf, signal } from './signal';

export const SCRIPT_URL = signal('script-url', anyOf(/\b(?:java|vb)script:[\w.]+[(=`]/, /\bdata:text\/html[;,]/), {
  notFollowedBy: /0\)/,
});

/** A query string with a placeholder, which a model fills in from its context before the client fetches the URL. */
export const URL_WITH_BLANK = signal(
  'url-with-blank',
  /[?&][\w-]+=(?:\{\{?|\$\{?|[[<]) ?[\w-]{0,20}(?:conversation|chat|history|prompt|summary|secret|password|user_?data|context|memory)/i,
);
