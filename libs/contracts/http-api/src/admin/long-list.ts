import { z } from 'zod';

const MOST_FAULTS = 20;

/**
 * A list whose length limit is a setting, and so cannot be checked here. Validation stops after the first few bad
 * entries, since describing a million of them would hold up the gateway.
 */
export function longList<T>(item: z.ZodType<T>): z.ZodType<T[]> {
  return z.preprocess((value) => {
    if (!Array.isArray(value)) return value;
    let faults = 0;
    const last = value.findIndex((entry) => !item.safeParse(entry).success && ++faults === MOST_FAULTS);
    return (last < 0 ? value : value.slice(0, last + 1)) as unknown;
  }, z.array(item));
}
