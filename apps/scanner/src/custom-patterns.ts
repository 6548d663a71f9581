import type { CustomPattern } from '@sallyport/contracts/proto';
import { Pattern } from '@sallyport/detection/custom-patterns';
import { categoryOf, type Detector, type Finder } from '@sallyport/detection/rules';
import { PatternGate } from './pattern-gate';

/** How long one pattern may take in one request. */
export const PATTERN_LIMIT_MS = 1000;
/** How long all of them may take on the event loop. */
const INLINE_LIMIT_MS = 10;
/** After this many time-outs a request has had its share of a worker, and its other backtracking patterns are not run. */
const MAX_TIMEOUTS = 3;

/** The scan must start again on a thread that it may keep busy. */
export class NeedsIsolation extends Error {}

interface Compiled {
  readonly spec: CustomPattern;
  readonly pattern: Pattern;
  readonly detector: Detector;
}

/** An organization's patterns, compiled. A hit's `rule` is its pattern's id. */
export class CustomPatterns {
  readonly byId: ReadonlyMap<string, Compiled>;
  readonly gate: PatternGate<Compiled>;
  private readonly holders = new WeakMap<object, Pattern[]>();

  constructor(specs: readonly CustomPattern[]) {
    const all = specs.map((spec) => {
      const detector = { name: spec.id, type: spec.type, category: categoryOf(spec.type) ?? 'custom' };
      return { spec, detector, pattern: new Pattern(spec.pattern) };
    });
    this.byId = new Map(all.map((each) => [each.spec.id, each]));
    this.gate = new PatternGate(all);
  }

  /** One of the watched patterns for each way in which they hold a stream back. */
  holdersAmong(isWatched: (detector: Detector) => boolean): Pattern[] {
    let holders = this.holders.get(isWatched);
    if (!holders) {
      const watched = [...this.byId.values()].filter(({ detector }) => isWatched(detector));
      holders = [...new Map(watched.map(({ pattern }) => [pattern.holding, pattern])).values()];
      this.holders.set(isWatched, holders);
    }
    return holders;
  }
}

/** The patterns at work on one request, each within its time. */
export class PatternRun {
  readonly timedOut = new Set<string>();
  elapsedMs = 0;
  private readonly spent = new Map<Compiled, number>();

  constructor(
    private readonly patterns: CustomPatterns,
    private readonly isInline: boolean,
  ) {}

  readonly finder: Finder = {
    find: (text, report) => {
      for (const compiled of this.patterns.gate.worthRunning(text)) {
        for (const span of this.matches(compiled, text)) report(compiled.detector, span);
      }
    },
    unfinishedFrom: (text, isWatched) =>
      Math.min(text.length, ...this.patterns.holdersAmong(isWatched).map((pattern) => pattern.unfinishedFrom(text))),
  };

  private matches(compiled: Compiled, text: string): { start: number; end: number }[] {
    const { spec, pattern } = compiled;
    if (this.isInline && !pattern.isQuickOn(text.length)) throw new NeedsIsolation();
    if (this.timedOut.has(spec.id) || (pattern.backtracks && this.timedOut.size >= MAX_TIMEOUTS)) return [];
    const spent = this.spent.get(compiled) ?? 0;
    const startedAt = performance.now();
    const spans = pattern.matches(text, this.isInline ? INLINE_LIMIT_MS - this.elapsedMs : PATTERN_LIMIT_MS - spent);
    const took = performance.now() - startedAt;
    this.spent.set(compiled, spent + took);
    this.elapsedMs += took;
    if (this.isInline && (!spans || this.elapsedMs > INLINE_LIMIT_MS)) throw new NeedsIsolation();
    if (!spans) this.timedOut.add(spec.id);
    return spans ?? [];
  }
}
