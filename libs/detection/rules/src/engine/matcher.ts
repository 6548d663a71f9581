import type { Span } from '@sallyport/detection/text';
import RE2 from 're2';

import { AMBIGUOUS_BELOW, LONGEST_VALIDATED, LOOK_BEHIND, type Rule } from '../rule';
import type { Matches } from './candidate';
import { ContextWords } from './context-words';
import { sourceOf } from './pattern-source';
import type { Utf8Text } from './utf8-text';

export interface MatchOptions {
  readonly inDocument: boolean;
  /** The allowed values, in lower case. */
  readonly allowList: ReadonlySet<string>;
}

/** Searching again inside a rejected match reads that text twice. Retrying only near its end keeps the time linear. */
const RETRY_WITHIN_BYTES = 256;

/** Runs one rule. Its pattern is compiled on first use, since the prefilter means that most rules never run. */
export class Matcher {
  private pattern?: RE2;
  private readonly notFollowedBy?: RegExp;
  private readonly contextWords?: ContextWords;
  private readonly standsAlone?: RegExp;

  constructor(readonly rule: Rule) {
    const { notFollowedBy, context, standsAlone } = rule;
    if (standsAlone) this.standsAlone = new RegExp(`^(?:${standsAlone.source})$`, standsAlone.flags);
    if (notFollowedBy) this.notFollowedBy = new RegExp(notFollowedBy.source, `${notFollowedBy.flags}y`);
    if (context) this.contextWords = new ContextWords(context);
  }

  /** Adds the rule's candidates to `into`. A match that depends on words yet to arrive lowers `into.pendingFrom`. */
  match(input: Utf8Text, options: MatchOptions, into: Matches, watched: boolean): void {
    const { text } = input;
    const hasValueGroup = this.rule.pattern.source.includes('(?<value>');
    const pattern = (this.pattern ??= new RE2(sourceOf(this.rule.pattern), hasValueGroup ? 'gud' : 'gu'));
    pattern.lastIndex = 0;
    for (let match = pattern.exec(input.bytes); match; match = pattern.exec(input.bytes)) {
      const matchEnd = pattern.lastIndex;
      const [from, to] = valueBytes(match) ?? [match.index, matchEnd];
      const start = input.offsetOf(from);
      const matched = text.slice(start, input.offsetOf(to));
      const before = text.slice(Math.max(0, start - LOOK_BEHIND), start);
      const value = this.rule.measure ? matched.slice(0, this.rule.measure(matched, before)) : matched;
      const span = { start, end: start + value.length };

      const isValid = this.isValid(text, span, value, before);
      if (isValid && watched && this.dependsOnLaterText(text, span)) {
        into.pendingFrom = Math.min(into.pendingFrom, input.offsetOf(match.index));
      }
      const confidence = isValid ? this.confidenceOf(text, span, value, options) : 0;
      if (confidence === 0) {
        // A rejected match may overlap a good one.
        const retryAfter = Math.max(match.index, matchEnd - RETRY_WITHIN_BYTES);
        if (!this.rule.wholeRun) pattern.lastIndex = input.afterToken(retryAfter);
        continue;
      }
      into.candidates.push({
        start,
        end: span.end,
        detector: this.rule,
        confidence,
        ambiguous: this.contextWords !== undefined && confidence < AMBIGUOUS_BELOW,
        allowed: options.allowList.size > 0 && options.allowList.has(value.toLowerCase()),
      });
      pattern.lastIndex = from + Buffer.byteLength(value);
    }
  }

  private isValid(text: string, span: Span, value: string, before: string): boolean {
    if (!value) return false;
    if (this.notFollowedBy) this.notFollowedBy.lastIndex = span.end;
    if (this.notFollowedBy?.test(text)) return false;
    if (this.rule.notPrecededBy?.test(before)) return false;
    return this.rule.validate?.(value.slice(0, LONGEST_VALIDATED), before) ?? true;
  }

  private confidenceOf(text: string, span: Span, value: string, { inDocument }: MatchOptions): number {
    const { confidence, checksum, notNear } = this.rule;
    if (notNear && isNear(notNear.pattern, text, span, notNear.withinChars)) return 0;
    const passesChecksum = checksum?.(value) ?? true;
    if (typeof confidence === 'number') return passesChecksum ? confidence : 0;
    if ('document' in confidence) return passesChecksum ? confidence[inDocument ? 'document' : 'user'] : 0;
    if (!passesChecksum) return confidence.mistyped && this.contextWords?.label(text, span) ? confidence.mistyped : 0;
    if (this.contextWords?.areNear(text, span)) return confidence.inContext;
    return (this.standsAlone?.test(value) ?? true) ? confidence.bare : 0;
  }

  private dependsOnLaterText(text: string, span: Span): boolean {
    const { notNear } = this.rule;
    if (notNear && text.length - span.end < notNear.withinChars) return true;
    return this.contextWords?.mayYetFollow(text, span) ?? false;
  }
}

function textBefore(text: string, { start }: Span, length: number): string {
  return text.slice(Math.max(0, start - length), start);
}

function isNear(pattern: RegExp, text: string, span: Span, within: number): boolean {
  return pattern.test(textBefore(text, span, within)) || pattern.test(text.slice(span.end, span.end + within));
}

/** The byte offsets of the value group that took part in a match. */
function valueBytes(match: Pick<RegExpExecArray, 'indices'>): [number, number] | undefined {
  const groups: Record<string, [number, number] | undefined> = match.indices?.groups ?? {};
  for (const name in groups) if (name.startsWith('value') && groups[name]) return groups[name];
  return undefined;
}
