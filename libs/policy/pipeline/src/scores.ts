import { type Finding, isSensitive, type Segment } from '@sallyport/contracts/proto';
import type { Score } from './inspection';

/** The highest score of a type, or 0. */
export function scoreOf(type: string, scores: readonly Score[]): number {
  return scores.reduce((most, score) => (score.type === type ? Math.max(most, score.confidence) : most), 0);
}

/** The share of the text that lies inside sensitive findings, which must be in order. */
export function sensitiveShare(segments: readonly Segment[], findings: readonly Finding[]): number {
  const reached: number[] = [];
  let covered = 0;
  for (const { category, segment, start, end } of findings) {
    if (!isSensitive(category) || end <= (reached[segment] ?? 0)) continue;
    covered += end - Math.max(start, reached[segment] ?? 0);
    reached[segment] = end;
  }
  return covered === 0 ? 0 : covered / segments.reduce((sum, { text }) => sum + text.length, 0);
}
