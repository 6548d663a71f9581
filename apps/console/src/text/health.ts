import type { SystemStatus } from '@sallyport/contracts/http-api';
import type { Sink } from '../api/types';
import type { Tone } from './actions';
import { counted } from './format';

export interface Condition {
  readonly tone: Tone;
  readonly text: string;
}

/** A sink is behind once its next record has waited this long. */
const LATE_SECONDS = 60;

export function sinkCondition({ enabled, delivery }: Sink): Condition {
  if (!enabled) return { tone: 'neutral', text: 'Paused' };
  if (delivery.failures > 0) return { tone: 'bad', text: `Failing, ${counted(delivery.lag_records, 'record')} behind` };
  if (delivery.lag_seconds > LATE_SECONDS)
    return { tone: 'caution', text: `${counted(delivery.lag_records, 'record')} behind` };
  return delivery.last_delivered_at
    ? { tone: 'good', text: 'Delivering' }
    : { tone: 'neutral', text: 'Nothing sent yet' };
}

/** From what this gateway sees now, and what all of them recorded. It is never good: the requests include those that
 * policy or a switch kept from the model, so they do not show that it answers. */
export function modelCondition(
  live: readonly SystemStatus['models'][number][],
  requests: number,
  failures: number,
): Condition {
  if (live.some(({ resting }) => resting)) return { tone: 'bad', text: 'Failing' };
  if (failures > 0) return { tone: 'caution', text: counted(failures, 'failed call') };
  return { tone: 'neutral', text: requests > 0 ? 'No failures' : 'No traffic' };
}
