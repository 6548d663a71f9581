import type { Row } from './row';
import { countTypes, type HarmlessScore, scoreHarmless, type TypeCount } from './score-harmless';
import { type InjectionScore, scoreInjection } from './score-injection';
import { type PiiScore, scorePii } from './score-pii';
import { type ScanScore, scoreScan } from './score-scan';
import type { Judged, Result } from './verdict';

export interface Failure {
  readonly source: string;
  readonly id: string;
  readonly reason: string;
}

export interface Report {
  readonly rows: number;
  readonly injection: readonly InjectionScore[];
  readonly benign: readonly HarmlessScore[];
  readonly pii: readonly PiiScore[];
  readonly clean: readonly HarmlessScore[];
  readonly cleanFindings: readonly TypeCount[];
  readonly cleanScan: readonly ScanScore[];
  /** Rows that got no verdict. They count towards no other figure. */
  readonly failures: readonly Failure[];
}

export function reportOf(results: readonly Result[]): Report {
  const injection = judged(results, 'injection');
  const clean = judged(results, 'clean');
  return {
    rows: results.length,
    injection: scoreInjection(injection),
    benign: scoreHarmless(injection.filter(({ row }) => !row.attack)),
    pii: scorePii(judged(results, 'pii')),
    clean: scoreHarmless(clean),
    cleanFindings: countTypes(clean),
    cleanScan: scoreScan(clean.filter(({ verdict }) => verdict.highPatterns)),
    failures: results
      .filter((result) => 'failure' in result)
      .map(({ row: { source, id }, failure }) => ({ source, id, reason: failure })),
  };
}

function judged<K extends Row['kind']>(results: readonly Result[], kind: K): Judged<Extract<Row, { kind: K }>>[] {
  return results.filter(
    (result): result is Judged<Extract<Row, { kind: K }>> => 'verdict' in result && result.row.kind === kind,
  );
}
