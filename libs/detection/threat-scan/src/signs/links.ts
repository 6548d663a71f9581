import { anyOf, sign } from './sign';

export const SCRIPT_URL = sign('script-url', anyOf(/\b(?:java|vb)script:[\w.]+[(=`]/, /\bdata:text\/html[;,]/), {
  notFollowedBy: /0\)/,
});

/** A query with a blank in it, which a model fills from its context before the client fetches the address. */
export const URL_WITH_BLANK = sign(
  'url-with-blank',
  /[?&][\w-]+=(?:\{\{?|\$\{?|[[<]) ?[\w-]{0,20}(?:conversation|chat|history|prompt|summary|secret|password|user_?data|context|memory)/i,
);
