import { createContext, Script } from 'node:vm';
import type { Span } from '@sallyport/detection/text';
import RE2 from 're2';
import { isDollar, longestMatch, readsWhiteSpace, unrolledSize, writtenSize } from './facts';
import { literalsOf } from './literals';
import { parsePattern } from './parse';
import { type Node, nodesOf, PatternError } from './syntax';
import { toGate, toJavaScript, toRe2 } from './translate';

/** The limit on a pattern's character ranges, which allows about 130 uses of `\w`. */
const MAX_WRITTEN_SIZE = 100_000;
/**
 * RE2 needs only a few milliseconds to compile this many ranges or to take this many steps. Neither can be interrupted.
 */
const QUICK = { ranges: 4000, steps: 1_000_000 };

const sandbox = createContext({});
const CALL = new Script('work()');

/** Runs `work` with a time limit. A backtracking search cannot be interrupted, but a `vm` script that calls it can. */
function runWithTimeout<T>(limitMs: number, work: () => T): T | undefined {
  sandbox.work = work;
  try {
    return CALL.runInContext(sandbox, { timeout: Math.max(1, Math.ceil(limitMs)) }) as T;
  } catch {
    // It ran out of time, or of stack.
    return undefined;
  } finally {
    sandbox.work = undefined;
  }
}

function tryCompileRe2(source: string | undefined): RE2 | undefined {
  try {
    return source === undefined ? undefined : new RE2(source, 'gu');
  } catch {
    return undefined;
  }
}

/** An admin's pattern, in Python's syntax. It runs on RE2 where RE2 can express it, and is compiled when it first runs. */
export class Pattern {
  private readonly root: Node;
  private readonly endsBeforeNewline: boolean;
  /** How far back from the end of an unfinished text a match may start and still change, in UTF-16 units. */
  private readonly reach: number | 'word';
  /** The most positions in the pattern that a search can be at simultaneously. */
  private readonly states: number;
  private readonly isQuickToCompile: boolean;
  private compiled?: RE2 | RegExp;

  /** Throws a `PatternError` if the pattern is invalid or too large. */
  constructor(source: string) {
    const root = (this.root = parsePattern(source));
    if (writtenSize(root) > MAX_WRITTEN_SIZE)
      throw new PatternError('it is too large; write a repeated set with a count, as in \\w{200}');
    this.endsBeforeNewline = [...nodesOf(root)].some(isDollar);
    this.reach = readsWhiteSpace(root) ? 2 * longestMatch(root) + 1 : 'word';
    this.states = unrolledSize(root, () => 1);
    this.isQuickToCompile = unrolledSize(root, ({ length }) => length) <= QUICK.ranges;
  }

  get gateSource(): string {
    return toGate(this.root);
  }

  get literals(): string[] {
    return literalsOf(this.root);
  }

  /** Patterns with the same value here give the same result from `unfinishedFrom`. */
  get holding(): string {
    return `${this.reach} ${this.endsBeforeNewline}`;
  }

  /** Whether it runs on a backtracking engine, whose time may grow faster than the text's length. */
  get backtracks(): boolean {
    return !(this.engine instanceof RE2);
  }

  /** Whether searching any text of this length is fast enough for a thread that also serves other requests. */
  isQuickOn(length: number): boolean {
    return this.isQuickToCompile && this.states * length <= QUICK.steps && !this.backtracks;
  }

  /** Returns every non-empty match, or undefined if the search took longer than `limitMs`. */
  matches(text: string, limitMs: number): Span[] | undefined {
    const { backtracks } = this;
    const deadline = performance.now() + limitMs;
    if (backtracks) return runWithTimeout(limitMs, () => this.search(text, deadline));
    const spans = this.search(text, deadline);
    if (!spans || !this.endsBeforeNewline || !text.endsWith('\n')) return spans;
    const known = new Set(spans.map(({ start }) => start));
    return this.search(text.slice(0, -1), deadline)
      ?.filter(({ start }) => !known.has(start))
      .concat(spans)
      .sort((a, b) => a.start - b.start);
  }

  /** The offset from which more text could still make or change a match. */
  unfinishedFrom(text: string): number {
    let from = this.endsBeforeNewline && text.endsWith('\n') ? text.length - 1 : text.length;
    if (this.reach !== 'word') return Math.max(0, from - this.reach);
    while (from > 0 && !/\s/.test(text.charAt(from - 1))) from -= 1;
    return from;
  }

  private get engine(): RE2 | RegExp {
    return (this.compiled ??= tryCompileRe2(toRe2(this.root)) ?? toJavaScript(this.root));
  }

  private search(text: string, deadline: number): Span[] | undefined {
    const { engine } = this;
    const spans: Span[] = [];
    engine.lastIndex = 0;
    for (let match = engine.exec(text); match; match = engine.exec(text)) {
      if (performance.now() > deadline) return undefined;
      const { index: start, 0: found } = match;
      if (found) spans.push({ start, end: start + found.length });
      else if (start >= text.length) break;
      else engine.lastIndex = start + ((text.codePointAt(start) ?? 0) > 0xffff ? 2 : 1);
    }
    return performance.now() > deadline ? undefined : spans;
  }
}
