/** A record is a JSON object, so it never begins like this. */
const TRACED = /^[\da-f]{2}-[\da-f]{32}-[\da-f]{16}-[\da-f]{2} /;

/** A record as it travels. Its trace parent stands before its bytes, which are hashed and must not change. */
export function withTraceparent(body: string, traceparent: string | undefined): string {
  return traceparent ? `${traceparent} ${body}` : body;
}

export function splitTraceparent(text: string): { body: string; traceparent?: string } {
  const prefix = TRACED.exec(text)?.[0];
  return prefix ? { body: text.slice(prefix.length), traceparent: prefix.trimEnd() } : { body: text };
}
