import type { Finding, Segment } from '@sallyport/contracts/proto';
import { offsetConverter } from '@sallyport/detection/text';
import type { DecisionFields, FindingCount, RecordedFinding } from './record';

export const MAX_LISTED_FINDINGS = 200;

/** The key under which findings of the same kind are counted together. */
export function findingKind({ type, category, tier, location, source }: Finding): string {
  return `${type} ${category} ${tier} ${location} ${source}`;
}

/** A record lists the first findings, and counts all of them by kind, so that its size stays bounded. */
export function describeFindings(
  findings: readonly Finding[],
  segments: readonly Segment[],
): Pick<DecisionFields, 'findings' | 'finding_counts'> {
  const counts = new Map<string, FindingCount>();
  for (const finding of findings) {
    const { type, category, tier, location, source, confidence } = finding;
    const key = findingKind(finding);
    const entry = counts.get(key) ?? { type, category, tier, location, source, count: 0, max_confidence: 0 };
    entry.count += 1;
    entry.max_confidence = Math.max(entry.max_confidence, confidence);
    counts.set(key, entry);
  }
  return {
    findings: inCodePoints(findings.slice(0, MAX_LISTED_FINDINGS), segments),
    finding_counts: [...counts.values()],
  };
}

export function inCodePoints(findings: readonly Finding[], segments: readonly Segment[]): RecordedFinding[] {
  const converters: ((offset: number) => number)[] = [];
  return findings.map(({ type, category, tier, location, source, rule, confidence, segment, start, end, breach }) => {
    const convert = (converters[segment] ??= offsetConverter(segments[segment]?.text ?? '', 'codepoint'));
    const span = { start: convert(start), end: convert(end) };
    return { type, category, tier, location, source, rule, confidence, segment, span, breach };
  });
}
