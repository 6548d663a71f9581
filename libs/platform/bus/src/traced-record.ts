import { TRACEPARENT } from '@sallyport/platform/runtime';

const TRACEPARENT_LENGTH = 55;

/** Puts the `traceparent` in front of a record and not inside it, since the record's bytes are hashed and must not change. */
export function withTraceparent(body: string, traceparent: string | undefined): string {
  return traceparent ? `${traceparent} ${body}` : body;
}

/** Undoes `withTraceparent`. A record is a JSON object, so its own start is never mistaken for a `traceparent`. */
export function splitTraceparent(line: string): { body: string; traceparent?: string } {
  const start = line.slice(0, TRACEPARENT_LENGTH);
  return TRACEPARENT.test(start) ? { body: line.slice(TRACEPARENT_LENGTH + 1), traceparent: start } : { body: line };
}
