import { setTimeout as sleep } from 'node:timers/promises';

/** A step over this much text holds the event loop for about a millisecond. */
export const LONG_TEXT = 256 * 1024;

/**
 * A pause between two steps over a long text. One turn of the event loop would not do: a short request needs several, and
 * would wait behind a step in each.
 */
export function giveWay(): Promise<void> {
  return sleep(2);
}
