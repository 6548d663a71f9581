import { z } from 'zod';

const MOST_FAULTS = 20;

/**
 * A list whose limit is the operator's to set, so that none is known here. It is read no further than its first few
 * bad entries, since describing each of a million would hold up the gateway.
 */
export function longList<T>(item: z.ZodType<T>): z.ZodType<T[]> {
  return z.preprocess((value) => {
    if (!Array.isArray(value)) return value;
    let faults = 0;
    const last = value.findIndex((entry) => !item.safeParse(entry).success && ++faults === MOST_FAULTS);
    return (last < 0 ? value : value.slice(0, last + 1)) as unknown;
  }, z.array(item));
}
