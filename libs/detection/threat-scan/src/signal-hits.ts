import { type Decoded, type Rule, type Ruleset, scanText } from '@sallyport/detection/rules';
import type { Span } from '@sallyport/detection/text';

import { encodedRegions } from './encoded-regions';
import { type Markup, readMarkup } from './markup/markup';
import type { RegionKind, SourceType } from './pattern';
import type { Region } from './region';
import { SpanSet } from './span-set';

/** The hits of each signal in one text, both as written and as rendered. All offsets refer to the original content. */
export class SignalHits {
  private readonly hits = new Map<string, Span[]>();
  private readonly regions = new Map<RegionKind, SpanSet<Region>>();
  private readonly decoded: readonly Decoded[];
  private readonly markup: Markup;

  constructor(
    readonly content: string,
    readonly sourceType: SourceType,
    ruleset: Ruleset,
  ) {
    // No scanned content has a trusted author, so all of it is scanned as a document.
    const options = { ruleset, source: 'tool_result' } as const;
    const { hits, decoded } = scanText(content, { ...options, wantDecoded: true });
    this.decoded = decoded;
    for (const { rule, start, end, ambiguous } of hits) if (!ambiguous) this.add(rule, { start, end });

    this.markup = readMarkup(content);
    const { rendered, toContent } = this.markup;
    if (rendered === undefined) return;
    for (const hit of scanText(rendered, options).hits) if (!hit.ambiguous) this.add(hit.rule, toContent(hit));
  }

  /** The hits of the given signals, sorted by start. */
  hitsOf(signals: readonly Rule[]): Span[] {
    return signals.flatMap(({ name }) => this.hits.get(name) ?? []).sort((a, b) => a.start - b.start);
  }

  /** The location to report for a hit, if it lies in the given kind of region. */
  locate(hit: Span, kind: RegionKind): string | undefined {
    const regions = this.regionsOf(kind);
    if (kind === 'escapes') return regions.overlapping(hit)?.location;
    const at = (offset: number): Region | undefined => regions.overlapping({ start: offset, end: offset + 1 });
    // Only the hit's ends are tested, since a hit in rendered text may span an unrelated comment or tag.
    return (at(hit.start) ?? at(hit.end - 1))?.location;
  }

  private regionsOf(kind: RegionKind): SpanSet<Region> {
    const isMarkup = kind === 'hidden' || kind === 'comment' || kind === 'metadata' || kind === 'link';
    const set =
      this.regions.get(kind) ?? new SpanSet(isMarkup ? this.markup.regions[kind] : encodedRegions(this.decoded, kind));
    this.regions.set(kind, set);
    return set;
  }

  private add(rule: string, span: Span): void {
    const spans = this.hits.get(rule);
    if (spans) spans.push(span);
    else this.hits.set(rule, [span]);
  }
}
