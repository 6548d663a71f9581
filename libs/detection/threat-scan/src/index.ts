import { CATALOG } from './catalog';
import type { PatternSummary } from './pattern';

export { type PatternSummary, type Severity, SOURCE_TYPES, type SourceType } from './pattern';
export { type ContentScan, scanContent, type ThreatFinding } from './scan';

/** The threat patterns, in the order in which findings are reported. */
export const THREAT_PATTERNS: readonly PatternSummary[] = CATALOG.map(({ id, severity, description }) => ({
  id,
  severity,
  description,
}));
