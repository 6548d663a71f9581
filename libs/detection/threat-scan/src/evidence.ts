import { type Decoded, type Rule, type Ruleset, scanText } from '@sallyport/detection/rules';
import type { Span } from '@sallyport/detection/text';

import { encodedRegions } from './encoded-regions';
import { type Markup, readMarkup } from './markup/markup';
import type { Place, SourceType } from './pattern';
import type { Region } from './region';
import { SpanSet } from './span-set';

/** Where each sign shows in one text, as written and as rendered. All offsets are those of the content. */
export class Evidence {
  private readonly hits = new Map<string, Span[]>();
  private readonly regions = new Map<Place, SpanSet<Region>>();
  private readonly decoded: readonly Decoded[];
  private readonly markup: Markup;

  constructor(
    readonly content: string,
    readonly sourceType: SourceType,
    ruleset: Ruleset,
  ) {
    // Nothing that is sent for scanning has a trusted author, so it is all read as a document.
    const options = { ruleset, source: 'tool_result' } as const;
    const { hits, decoded } = scanText(content, { ...options, wantDecoded: true });
    this.decoded = decoded;
    for (const { rule, start, end, ambiguous } of hits) if (!ambiguous) this.add(rule, { start, end });

    this.markup = readMarkup(content);
    const { rendered, toContent } = this.markup;
    if (rendered === undefined) return;
    for (const hit of scanText(rendered, options).hits) if (!hit.ambiguous) this.add(hit.rule, toContent(hit));
  }

  /** Sorted by start. */
  hitsOf(signs: readonly Rule[]): Span[] {
    return signs.flatMap(({ name }) => this.hits.get(name) ?? []).sort((a, b) => a.start - b.start);
  }

  /** The location of a hit, if it lies in a place. */
  locate(hit: Span, place: Place): string | undefined {
    const regions = this.regionsOf(place);
    if (place === 'escapes') return regions.overlapping(hit)?.location;
    const at = (offset: number): Region | undefined => regions.overlapping({ start: offset, end: offset + 1 });
    // A hit in rendered text may straddle a comment or a tag that has no part in it.
    return (at(hit.start) ?? at(hit.end - 1))?.location;
  }

  private regionsOf(place: Place): SpanSet<Region> {
    const isMarkup = place === 'hidden' || place === 'comment' || place === 'metadata' || place === 'link';
    const set =
      this.regions.get(place) ??
      new SpanSet(isMarkup ? this.markup.regions[place] : encodedRegions(this.decoded, place));
    this.regions.set(place, set);
    return set;
  }

  private add(rule: string, span: Span): void {
    const spans = this.hits.get(rule);
    if (spans) spans.push(span);
    else this.hits.set(rule, [span]);
  }
}
