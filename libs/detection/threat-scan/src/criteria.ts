import { normalize, type Span } from '@sallyport/detection/text';

import { type Criterion, NEAR } from './pattern';
import type { SignalHits } from './signal-hits';
import { SpanSet } from './span-set';

const BODY = 'content_body';

/** Returns the first hit that meets a criterion, with its location, or undefined if there is none. */
export function matchCriterion(
  criterion: Criterion,
  signalHits: SignalHits,
): { location: string; span: Span } | undefined {
  const { signals, sources, within, near, awayFrom, times, service } = criterion;
  if (sources && !sources.includes(signalHits.sourceType)) return undefined;
  let hits = signalHits.hitsOf(signals);
  if (hits.length === 0) return undefined;

  if (near) hits = hits.filter(isNear(signalHits.hitsOf(near)));
  if (awayFrom) {
    const isTooNear = isNear(signalHits.hitsOf(awayFrom));
    hits = hits.filter((hit) => !isTooNear(hit));
  }
  if (within) hits = hits.filter((hit) => signalHits.locate(hit, within));

  const span = times ? firstCluster(hits, times, signalHits.content) : hits[0];
  if (!span) return undefined;
  const host = service?.exec(normalize(signalHits.content.slice(span.start, span.end)).text)?.[0];
  const location = host ? `url='https://${host.toLowerCase()}'` : within && signalHits.locate(span, within);
  return { location: location ?? BODY, span };
}

function isNear(others: readonly Span[]): (hit: Span) => boolean {
  const set = new SpanSet(others);
  return ({ start, end }) => set.overlapping({ start: start - NEAR, end: end + NEAR }) !== undefined;
}

function firstCluster(hits: readonly Span[], size: number, content: string): Span | undefined {
  const texts = new Set<string>();
  let start = 0;
  let end = -Infinity;
  for (const hit of hits) {
    if (hit.start < end) continue;
    if (hit.start - end > NEAR) {
      texts.clear();
      start = hit.start;
    }
    end = hit.end;
    if (texts.add(content.slice(hit.start, end)).size === size) return { start, end };
  }
  return undefined;
}
