import { channel } from 'node:diagnostics_channel';
import { RequestError } from '@sallyport/contracts/proto';

/** A diagnostics channel that gets a message for each full queue's refusal. The metrics subscribe to it. */
export const QUEUE_REFUSALS = channel('sallyport:queue-refusal');

/** Creates the error for work that finds a bounded queue full, and counts it. */
export function queueFull(message: string): RequestError {
  QUEUE_REFUSALS.publish(undefined);
  return new RequestError('unavailable', message);
}
