import { normalize, type Span } from '@sallyport/detection/text';

import type { Evidence } from './evidence';
import { type Clue, NEAR } from './pattern';
import { SpanSet } from './span-set';

const BODY = 'content_body';

/** Where a clue first holds, if it does. */
export function followClue(clue: Clue, evidence: Evidence): { location: string; span: Span } | undefined {
  const { signs, sources, within, near, awayFrom, times, service } = clue;
  if (sources && !sources.includes(evidence.sourceType)) return undefined;
  let hits = evidence.hitsOf(signs);
  if (hits.length === 0) return undefined;

  if (near) hits = hits.filter(isNear(evidence.hitsOf(near)));
  if (awayFrom) {
    const isTooNear = isNear(evidence.hitsOf(awayFrom));
    hits = hits.filter((hit) => !isTooNear(hit));
  }
  if (within) hits = hits.filter((hit) => evidence.locate(hit, within));

  const span = times ? firstCluster(hits, times, evidence.content) : hits[0];
  if (!span) return undefined;
  const host = service?.exec(normalize(evidence.content.slice(span.start, span.end)).text)?.[0];
  const location = host ? `url='https://${host.toLowerCase()}'` : within && evidence.locate(span, within);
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
