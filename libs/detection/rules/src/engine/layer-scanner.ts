import { isDocument, type Source } from '@sallyport/contracts/proto';
import {
  encodedPayloads,
  type EscapeRun,
  footnotesAsSpaces,
  invisiblesAsSpaces,
  lengthBeforeOpenEscapes,
  type MappedText,
  normalize,
  openRunStart,
  type Payload,
  type Span,
  stableLength,
  tagPayloads,
  unescapeText,
} from '@sallyport/detection/text';

import type { Canaries } from '../canary/canaries';
import type { Ruleset } from '../ruleset';
import type { Candidate, Detector, Matches } from './candidate';
import { preferUnescaped } from './escaped-candidates';
import type { Finder } from './finder';
import type { MatchOptions } from './matcher';
import { mergeOverlapping, withoutYielding } from './overlaps';
import type { RuleGroup } from './rule-group';
import { Utf8Text } from './utf8-text';

/** Text that was hidden by an encoding, with the span of the encoded run. */
export interface Decoded extends Span {
  encoding: string;
  text: string;
}

export interface LayerScannerOptions {
  readonly source: Source;
  readonly ruleset: Ruleset;
  readonly canaries?: Canaries;
  readonly finders?: readonly Finder[];
  readonly wantDecoded?: boolean;
}

/** Tells which rules hold back an unfinished text. It is undefined for a complete text. */
export type Watched = ((detector: Detector) => boolean) | undefined;

/** The matches in a text, including those in its decoded layers. */
export interface LayeredMatches extends Matches {
  /** Matches inside encoded runs. Each has the span of its whole run, so an overlap between them means nothing. */
  hidden: Candidate[];
  decoded: Decoded[];
}

const LAYERS = 2;

/** Scans a text and whatever is encoded in it. Every method reports offsets into the text that it was given. */
export class LayerScanner {
  private readonly groups: readonly RuleGroup[];
  private readonly matchOptions: MatchOptions;

  constructor(private readonly options: LayerScannerOptions) {
    this.groups = options.ruleset.groups.filter((group) => group.appliesTo(options.source));
    this.matchOptions = { inDocument: isDocument(options.source), allowList: options.ruleset.allowList };
  }

  scan(whole: string, layer: number, watched: Watched): LayeredMatches {
    const text = watched ? whole.slice(0, stableLength(whole)) : whole;
    const view = normalize(text);
    const input = new Utf8Text(view.text);
    const matches = this.scanNormalised(input, layer, watched);
    mapBack(matches, view);

    if (layer === 0) {
      this.match(view.text === text ? input : new Utf8Text(text), ({ reads }) => reads === 'raw', matches, watched);
      this.options.canaries?.findExact(text, matches);
    }
    if (view.text !== text) {
      this.runFinders(text, matches, watched);
      this.scanWithGaps(text, layer, matches, watched);
      if (layer < LAYERS) this.scanPayloads(tagPayloads(text), layer, matches);
    }
    return matches;
  }

  private scanNormalised(input: Utf8Text, layer: number, watched: Watched): LayeredMatches {
    const { text } = input;
    const matches: LayeredMatches = { candidates: [], hidden: [], decoded: [], pendingFrom: text.length };
    this.match(input, ({ reads }) => reads === 'normalised', matches, watched);
    this.options.canaries?.find(text, layer > 0, matches, watched);
    this.runFinders(text, matches, watched);
    if (layer === LAYERS) return matches;

    this.scanEscapes(text, layer, matches, watched);
    this.scanPayloads(encodedPayloads(text), layer, matches);
    if (watched) matches.pendingFrom = Math.min(matches.pendingFrom, openRunStart(text));
    return matches;
  }

  private match(input: Utf8Text, chosen: (group: RuleGroup) => boolean, into: Matches, watched: Watched): void {
    const { disabled } = this.options.ruleset;
    for (const group of this.groups) {
      if (!chosen(group)) continue;
      for (const matcher of group.prefilter(input.bytes, watched !== undefined)) {
        if (disabled.has(matcher.rule.name)) continue;
        matcher.match(input, this.matchOptions, into, watched?.(matcher.rule) ?? false);
      }
      if (watched)
        into.pendingFrom = Math.min(into.pendingFrom, group.partialMatchFinder(watched, disabled).from(input));
    }
  }

  private runFinders(text: string, into: Matches, watched: Watched): void {
    const { allowList } = this.options.ruleset;
    for (const finder of this.options.finders ?? []) {
      finder.find(text, (detector, { start, end }) => {
        const allowed = allowList.size > 0 && allowList.has(normalize(text.slice(start, end)).text.toLowerCase());
        into.candidates.push({ start, end, detector, confidence: 1, ambiguous: false, allowed });
      });
      if (watched && finder.unfinishedFrom)
        into.pendingFrom = Math.min(into.pendingFrom, finder.unfinishedFrom(text, watched));
    }
  }

  /**
   * Scans again with invisible characters and footnote digits as spaces. Normalising drops or joins them, which can run
   * words or values together and so hide them.
   */
  private scanWithGaps(text: string, layer: number, into: Matches, watched: Watched): void {
    const spaced = footnotesAsSpaces(invisiblesAsSpaces(text));
    if (spaced === text) return;
    const view = normalize(spaced);
    const matches: LayeredMatches = { candidates: [], hidden: [], decoded: [], pendingFrom: view.text.length };
    this.match(new Utf8Text(view.text), ({ reads }) => reads === 'normalised', matches, watched);
    this.runFinders(view.text, matches, watched);
    if (layer < LAYERS) this.scanEscapes(view.text, layer, matches, watched);
    mapBack(matches, view);
    append(into.candidates, matches.candidates);
    into.pendingFrom = Math.min(into.pendingFrom, matches.pendingFrom);
  }

  private scanEscapes(whole: string, layer: number, into: LayeredMatches, watched: Watched): void {
    const text = watched ? whole.slice(0, lengthBeforeOpenEscapes(whole)) : whole;
    const { mapped, runs } = unescapeText(text);
    if (runs.length === 0 && text.length === whole.length) return;

    const unescaped = this.scan(mapped.text, layer + 1, watched);
    mapBack(unescaped, mapped);
    into.candidates = preferUnescaped(into.candidates, unescaped.candidates, runs);
    append(into.hidden, unescaped.hidden);
    if (this.options.wantDecoded) append(into.decoded, runs.filter(hidesText).map(decodedOf));
    append(into.decoded, unescaped.decoded);
    into.pendingFrom = Math.min(into.pendingFrom, unescaped.pendingFrom);
  }

  private scanPayloads(payloads: readonly Payload[], layer: number, into: LayeredMatches): void {
    for (const payload of payloads) {
      const { start, end } = payload;
      const { candidates, hidden, decoded } = this.scan(payload.text, layer + 1, undefined);
      if (candidates.length + hidden.length > 0) {
        const found = withoutYielding(candidates).concat(hidden);
        append(
          into.hidden,
          mergeOverlapping(found.filter(({ allowed }) => !allowed).map((each) => ({ ...each, start, end }))),
        );
      }
      if (!this.options.wantDecoded) continue;
      into.decoded.push(payload);
      for (const inner of decoded) into.decoded.push({ ...inner, start, end });
    }
  }
}

function mapBack(matches: LayeredMatches, mapped: MappedText): void {
  for (const spans of [matches.candidates, matches.hidden, matches.decoded]) {
    for (const span of spans) Object.assign(span, mapped.toOriginal(span));
  }
  matches.pendingFrom = mapped.toOriginal({ start: matches.pendingFrom, end: matches.pendingFrom }).start;
}

/**
 * Whether escapes hide letters or digits. Escaped spaces, quotes and line breaks are ordinary, and are not reported.
 */
function hidesText({ replacement }: EscapeRun): boolean {
  return /[\p{L}\p{N}]/u.test(replacement);
}

function decodedOf({ start, end, encoding, replacement }: EscapeRun): Decoded {
  return { start, end, encoding, text: replacement };
}

/** Spreading a long array into `push` overflows the stack. */
function append<T>(target: T[], items: readonly T[]): void {
  for (const item of items) target.push(item);
}
