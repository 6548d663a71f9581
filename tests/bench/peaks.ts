import type { Figure } from './scenario';
import { atMost } from './targets';
import { type ByProcess, isStateless, total } from './usage';

const SERVE_MB = 600;
const SERVICE_MB = 256;

/** A contender's peak memory, and that of each of its processes if it has several. */
export function peakFigures(contender: string, samples: readonly ByProcess[]): Figure[] {
  const names = Object.keys(samples[0] ?? {});
  const peak = (what: string, limit: number | false, isCounted?: (name: string) => boolean): Figure => ({
    what,
    of: contender,
    value: Math.max(...samples.map((sample) => total(sample, isCounted))),
    unit: 'MB',
    target: limit ? atMost(limit) : undefined,
  });
  if (names.length === 0) return [];
  return [
    peak('peak memory', contender === 'rules' && SERVE_MB),
    ...(names.length > 1 ? names : []).map((name) =>
      peak(
        `peak memory of ${name}`,
        contender === 'mesh-rules' && isStateless(name) && SERVICE_MB,
        (each) => each === name,
      ),
    ),
  ];
}
