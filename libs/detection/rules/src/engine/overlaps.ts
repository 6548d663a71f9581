import { isSensitive } from '@sallyport/contracts/proto';
import { countWhile, type Span } from '@sallyport/detection/text';

import { byPosition, type Candidate, type Detector } from './candidate';

/** Tests in logarithmic time whether any of many spans covers or overlaps a given span. */
export class SpanIndex {
  private readonly starts: number[] = [];
  /** For each span, the largest end among it and the spans before it. */
  private readonly reaches: number[] = [];

  constructor(spans: readonly Span[]) {
    for (const { start, end } of spans.toSorted(byPosition)) {
      this.starts.push(start);
      this.reaches.push(Math.max(end, this.reaches.at(-1) ?? 0));
    }
  }

  covers({ start, end }: Span): boolean {
    return this.reachOfThoseBefore(start + 1) >= end;
  }

  overlaps({ start, end }: Span): boolean {
    return this.reachOfThoseBefore(end) > start;
  }

  private reachOfThoseBefore(offset: number): number {
    const count = countWhile(this.starts.length, (index) => (this.starts[index] ?? 0) < offset);
    return this.reaches[count - 1] ?? -1;
  }
}

/** The spans of some candidates, by finding type. Each index is built when it is first asked for. */
export function indexByType(candidates: readonly Candidate[]): (type: string) => SpanIndex {
  const indexes = new Map<string, SpanIndex>();
  return (type) => {
    const index = indexes.get(type) ?? new SpanIndex(candidates.filter(({ detector }) => detector.type === type));
    indexes.set(type, index);
    return index;
  };
}

/** Drops each candidate that lies within one of a type that it yields to. */
export function withoutYielding(candidates: Candidate[]): Candidate[] {
  if (candidates.length < 2) return candidates;
  const spansOf = indexByType(candidates.filter(({ ambiguous }) => !ambiguous));
  return candidates.filter((each) => !each.detector.yieldsTo?.some((type) => spansOf(type).covers(each)));
}

/**
 * Reports a sensitive value once, however many rules of its type match it. The widest candidate replaces those inside
 * it, and among equal spans the most confident wins. An ambiguous candidate inside a definite identifier of another
 * type is dropped too.
 */
export function withoutRepeatedValues(candidates: Candidate[]): Candidate[] {
  const reachByType = new Map<string, number>();
  let reachOfIdentifiers = 0;
  return candidates
    .toSorted((a, b) => byPosition(a, b) || b.confidence - a.confidence || (a.detector.name < b.detector.name ? -1 : 1))
    .filter(({ detector: { type, category }, end, ambiguous }) => {
      if (!isSensitive(category)) return true;
      if (end <= (reachByType.get(type) ?? 0)) return false;
      if (ambiguous) return end > reachOfIdentifiers;
      reachByType.set(type, end);
      if (category !== 'contact' && category !== 'personal') reachOfIdentifiers = Math.max(reachOfIdentifiers, end);
      return true;
    });
}

/** Sorts candidates, and merges overlapping ones of the same rule into one with the highest confidence. */
export function mergeOverlapping(candidates: readonly Candidate[]): Candidate[] {
  const merged: Candidate[] = [];
  const latest = new Map<Detector, Candidate>();
  for (const candidate of candidates.toSorted(byPosition)) {
    const previous = latest.get(candidate.detector);
    if (previous && candidate.start < previous.end) {
      previous.end = Math.max(previous.end, candidate.end);
      previous.confidence = Math.max(previous.confidence, candidate.confidence);
      previous.ambiguous &&= candidate.ambiguous;
    } else {
      const copy = { ...candidate };
      latest.set(candidate.detector, copy);
      merged.push(copy);
    }
  }
  return merged;
}

/** The nearest offset, at or before the one given, that is not inside any of the spans. */
export function offsetOutside(spans: readonly Span[], offset: number): number {
  let clear = offset;
  for (const { start, end } of spans.toSorted((a, b) => b.start - a.start)) {
    if (start < clear && end > clear) clear = start;
  }
  return clear;
}
