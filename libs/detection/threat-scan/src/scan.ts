import { type Ruleset, rulesetOf } from '@sallyport/detection/rules';
import type { Span } from '@sallyport/detection/text';

import { CATALOG } from './catalog';
import { followClue } from './clues';
import { Evidence } from './evidence';
import type { Severity, SourceType, ThreatPattern } from './pattern';

export interface ThreatFinding {
  pattern_id: string;
  severity: Severity;
  description: string;
  /** Made of fixed words and the names of known services, so it repeats nothing private. */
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

/** In hundredths, which add up exactly. */
const POINTS: Readonly<Record<Severity, number>> = { high: 40, medium: 25, low: 10 };
const HIGH_FROM = 60;
const MEDIUM_FROM = 30;

/** Phrases are long, and more of them in one gate would outgrow RE2's memory. */
const PHRASES_PER_GATE = 12;

let ruleset: Ruleset | undefined;

/** Reports each pattern that the content shows, once, in time that is linear in its length. */
export function scanContent(content: string, sourceType: SourceType = 'text'): ContentScan {
  const evidence = new Evidence(content, sourceType, (ruleset ??= compileCatalog()));
  const findings = CATALOG.flatMap((pattern) => findingOf(pattern, evidence) ?? []);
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

function findingOf({ id, severity, description, clues }: ThreatPattern, evidence: Evidence): ThreatFinding | undefined {
  for (const clue of clues) {
    const found = followClue(clue, evidence);
    if (found) return { pattern_id: id, severity, description, ...found };
  }
  return undefined;
}

function compileCatalog(): Ruleset {
  const clues = CATALOG.flatMap((pattern) => pattern.clues);
  const rules = [...new Set(clues.flatMap(({ signs, near = [], awayFrom = [] }) => [...signs, ...near, ...awayFrom]))];
  const attacks = rules.filter(({ category }) => category === 'attack');
  const lists = Array.from({ length: Math.ceil(attacks.length / PHRASES_PER_GATE) }, (_, at) =>
    attacks.slice(at * PHRASES_PER_GATE, (at + 1) * PHRASES_PER_GATE),
  );
  return rulesetOf(
    rules.filter(({ category }) => category !== 'attack'),
    ...lists,
  );
}
