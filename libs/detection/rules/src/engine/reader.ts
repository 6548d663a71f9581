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
import type { Candidate, Detector, Reading } from './candidate';
import { preferUnescaped } from './escaped-candidates';
import type { Finder } from './finder';
import type { MatchOptions } from './matcher';
import { unite, withoutYielding } from './overlaps';
import type { RuleGroup } from './rule-group';
import { Subject } from './subject';

/** Text that was hidden by an encoding, and where. */
export interface Decoded extends Span {
  encoding: string;
  text: string;
}

export interface ReaderOptions {
  readonly source: Source;
  readonly ruleset: Ruleset;
  readonly canaries?: Canaries;
  readonly finders?: readonly Finder[];
  readonly wantDecoded?: boolean;
}

/** Which rules hold back an unfinished text. There is none for a text that is complete. */
export type Watched = ((detector: Detector) => boolean) | undefined;

/** A reading that takes in the layers of encoding below it. */
export interface DeepReading extends Reading {
  /** Found inside a payload. Each covers all of its run, so their spans say nothing of how they lie to each other. */
  hidden: Candidate[];
  decoded: Decoded[];
}

const LAYERS = 2;

/** Reads a text and what is encoded in it. Every method answers in the offsets of the text that it was given. */
export class Reader {
  private readonly groups: readonly RuleGroup[];
  private readonly matchOptions: MatchOptions;

  constructor(private readonly options: ReaderOptions) {
    this.groups = options.ruleset.groups.filter((group) => group.appliesTo(options.source));
    this.matchOptions = { inDocument: isDocument(options.source), allowList: options.ruleset.allowList };
  }

  read(whole: string, layer: number, watched: Watched): DeepReading {
    const text = watched ? whole.slice(0, stableLength(whole)) : whole;
    const view = normalize(text);
    const subject = new Subject(view.text);
    const reading = this.readNormalised(subject, layer, watched);
    mapBack(reading, view);

    if (layer === 0) {
      this.match(view.text === text ? subject : new Subject(text), ({ reads }) => reads === 'raw', reading, watched);
      this.options.canaries?.findExact(text, reading);
    }
    if (view.text !== text) {
      this.runFinders(text, reading, watched);
      this.readWithGaps(text, layer, reading, watched);
      if (layer < LAYERS) this.readPayloads(tagPayloads(text), layer, reading);
    }
    return reading;
  }

  private readNormalised(subject: Subject, layer: number, watched: Watched): DeepReading {
    const { text } = subject;
    const reading: DeepReading = { candidates: [], hidden: [], decoded: [], open: text.length };
    this.match(subject, ({ reads }) => reads === 'normalised', reading, watched);
    this.options.canaries?.find(text, layer > 0, reading, watched);
    this.runFinders(text, reading, watched);
    if (layer === LAYERS) return reading;

    this.readEscapes(text, layer, reading, watched);
    this.readPayloads(encodedPayloads(text), layer, reading);
    if (watched) reading.open = Math.min(reading.open, openRunStart(text));
    return reading;
  }

  private match(subject: Subject, chosen: (group: RuleGroup) => boolean, into: Reading, watched: Watched): void {
    const { disabled } = this.options.ruleset;
    for (const group of this.groups) {
      if (!chosen(group)) continue;
      for (const matcher of group.worthRunning(subject.bytes, watched !== undefined)) {
        if (disabled.has(matcher.rule.name)) continue;
        matcher.match(subject, this.matchOptions, into, watched?.(matcher.rule) ?? false);
      }
      if (watched) into.open = Math.min(into.open, group.openEndsFor(watched, disabled).from(subject));
    }
  }

  private runFinders(text: string, into: Reading, watched: Watched): void {
    const { allowList } = this.options.ruleset;
    for (const finder of this.options.finders ?? []) {
      finder.find(text, (detector, { start, end }) => {
        const allowed = allowList.size > 0 && allowList.has(normalize(text.slice(start, end)).text.toLowerCase());
        into.candidates.push({ start, end, detector, confidence: 1, ambiguous: false, allowed });
      });
      if (watched && finder.unfinishedFrom) into.open = Math.min(into.open, finder.unfinishedFrom(text, watched));
    }
  }

  /** Dropping an invisible character that stands for a space runs words or values together, which hides them. */
  private readWithGaps(text: string, layer: number, into: Reading, watched: Watched): void {
    const spaced = footnotesAsSpaces(invisiblesAsSpaces(text));
    if (spaced === text) return;
    const view = normalize(spaced);
    const reading: DeepReading = { candidates: [], hidden: [], decoded: [], open: view.text.length };
    this.match(new Subject(view.text), ({ reads }) => reads === 'normalised', reading, watched);
    this.runFinders(view.text, reading, watched);
    if (layer < LAYERS) this.readEscapes(view.text, layer, reading, watched);
    mapBack(reading, view);
    append(into.candidates, reading.candidates);
    into.open = Math.min(into.open, reading.open);
  }

  private readEscapes(whole: string, layer: number, into: DeepReading, watched: Watched): void {
    const text = watched ? whole.slice(0, lengthBeforeOpenEscapes(whole)) : whole;
    const { mapped, runs } = unescapeText(text);
    if (runs.length === 0 && text.length === whole.length) return;

    const unescaped = this.read(mapped.text, layer + 1, watched);
    mapBack(unescaped, mapped);
    into.candidates = preferUnescaped(into.candidates, unescaped.candidates, runs);
    append(into.hidden, unescaped.hidden);
    if (this.options.wantDecoded) append(into.decoded, runs.filter(hidesText).map(decodedOf));
    append(into.decoded, unescaped.decoded);
    into.open = Math.min(into.open, unescaped.open);
  }

  private readPayloads(payloads: readonly Payload[], layer: number, into: DeepReading): void {
    for (const payload of payloads) {
      const { start, end } = payload;
      const { candidates, hidden, decoded } = this.read(payload.text, layer + 1, undefined);
      if (candidates.length + hidden.length > 0) {
        const found = withoutYielding(candidates).concat(hidden);
        append(into.hidden, unite(found.filter(({ allowed }) => !allowed).map((each) => ({ ...each, start, end }))));
      }
      if (!this.options.wantDecoded) continue;
      into.decoded.push(payload);
      for (const inner of decoded) into.decoded.push({ ...inner, start, end });
    }
  }
}

function mapBack(reading: DeepReading, mapped: MappedText): void {
  for (const spans of [reading.candidates, reading.hidden, reading.decoded]) {
    for (const span of spans) Object.assign(span, mapped.toOriginal(span));
  }
  reading.open = mapped.toOriginal({ start: reading.open, end: reading.open }).start;
}

/** Escaped spaces, quotes and line breaks are everyday punctuation, and no payload. */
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
