import { type Ruleset, rulesetOf } from '@sallyport/detection/rules';
import type { Span } from '@sallyport/detection/text';

import { CATALOG } from './catalog';
import { matchCriterion } from './criteria';
import type { Severity, SourceType, ThreatPattern } from './pattern';
import { SignalHits } from './signal-hits';

export interface ThreatFinding {
  pattern_id: string;
  severity: Severity;
  description: string;
  /**
   * Where the pattern was found. It is made of fixed words and the names of known services, so it repeats nothing
   * private.
   */
  location: string;
  /** One occurrence, in UTF-16 offsets into the content as it was sent. */
  span: Span;
}

export interface ContentScan {
  score: number;
  severity: Severity;
  findings: ThreatFinding[];
  /** Names the patterns found, and quotes none of the content. */
  redacted_excerpt: string;
  source_type: SourceType;
}

/** Scores are counted in hundredths, so that they add up exactly. */
const POINTS: Readonly<Record<Severity, number>> = { high: 40, medium: 25, low: 10 };
const HIGH_FROM = 60;
const MEDIUM_FROM = 30;

/** Phrases are long, and more of them in one prefilter would outgrow RE2's memory. */
const PHRASES_PER_GATE = 12;

let ruleset: Ruleset | undefined;

/** Reports each pattern that the content shows, once, in time that is linear in its length. */
export function scanContent(content: string, sourceType: SourceType = 'text'): ContentScan {
  const signalHits = new SignalHits(content, sourceType, (ruleset ??= compileCatalog()));
  const findings = CATALOG.flatMap((pattern) => findingOf(pattern, signalHits) ?? []);
  const points = Math.min(
    100,
    findings.reduce((sum, { severity }) => sum + POINTS[severity], 0),
  );
  const ids = findings.map(({ pattern_id }) => pattern_id).join(', ');
  return {
    score: points / 100,
    severity: points >= HIGH_FROM ? 'high' : points >= MEDIUM_FROM ? 'medium' : 'low',
    findings,
    redacted_excerpt: `[${findings.length} finding(s)${ids && `: ${ids}`}]`,
    source_type: sourceType,
  };
}

function findingOf(
  { id, severity, description, criteria }: ThreatPattern,
  signalHits: SignalHits,
): ThreatFinding | undefined {
  for (const criterion of criteria) {
    const found = matchCriterion(criterion, signalHits);
    if (found) return { pattern_id: id, severity, description, ...found };
  }
  return undefined;
}

function compileCatalog(): Ruleset {
  const criteria = CATALOG.flatMap((pattern) => pattern.criteria);
  const rules = [
    ...new Set(criteria.flatMap(({ signals, near = [], awayFrom = [] }) => [...signals, ...near, ...awayFrom])),
  ];
  const attacks = rules.filter(({ category }) => category === 'attack');
  const lists = Array.from({ length: Math.ceil(attacks.length / PHRASES_PER_GATE) }, (_, at) =>
    attacks.slice(at * PHRASES_PER_GATE, (at + 1) * PHRASES_PER_GATE),
  );
  return rulesetOf(
    rules.filter(({ category }) => category !== 'attack'),
    ...lists,
  );
}
