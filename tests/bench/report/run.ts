// A run's results, as they are saved.
import { readFileSync, writeFileSync } from 'node:fs';
import { causeOf } from '@sallyport/platform/runtime';
import { z } from 'zod';

/** JSON has no NaN, and writes null for it. */
const number = z.union([z.number(), z.null().transform(() => NaN)]);

const figure = z.object({
  what: z.string(),
  of: z.string().optional(),
  value: number,
  unit: z.string(),
  spread: z.tuple([number, number]).readonly().optional(),
  target: z.object({ bound: z.enum(['at least', 'at most']), limit: z.number() }).optional(),
  missing: z.string().optional(),
});

const run = z.object({
  date: z.string(),
  machine: z.string(),
  command: z.string(),
  versions: z.record(z.string(), z.string()),
  scenarios: z.array(
    z.object({ name: z.string(), summary: z.string(), figures: z.array(figure), failure: z.string().optional() }),
  ),
});

export type Run = z.output<typeof run>;

export function saveRun(file: string, results: Run): void {
  writeFileSync(file, `${JSON.stringify(results, null, 2)}\n`);
}

export function readRun(file: string): Run {
  try {
    return run.parse(JSON.parse(readFileSync(file, 'utf8').trim()));
  } catch (error) {
    const cause = error instanceof z.ZodError ? z.prettifyError(error).replace(/\s+/g, ' ') : causeOf(error);
    throw new Error(`${file} is not a run that --json saved: ${cause}`, { cause: error });
  }
}
