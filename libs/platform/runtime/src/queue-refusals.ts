import { channel } from 'node:diagnostics_channel';
import { RequestError } from '@sallyport/contracts/proto';

/** Told of each one, if metrics are on. */
export const QUEUE_REFUSALS = channel('sallyport:queue-refusal');

/** The refusal for work that finds a bounded queue full. */
export function queueFull(message: string): RequestError {
  QUEUE_REFUSALS.publish(undefined);
  return new RequestError('unavailable', message);
}
