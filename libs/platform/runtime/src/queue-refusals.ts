import { channel } from 'node:diagnostics_channel';
import { Refusal } from '@sallyport/contracts/proto';

/** Told of each one, if metrics are on. */
export const QUEUE_REFUSALS = channel('sallyport:queue-refusal');

/** The refusal for work that finds a bounded queue full. */
export function queueFull(message: string): Refusal {
  QUEUE_REFUSALS.publish(undefined);
  return new Refusal('unavailable', message);
}
