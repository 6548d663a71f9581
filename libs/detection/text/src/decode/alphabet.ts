import type { Span } from '../span';

/** A line break after at least this many characters may be a wrap, and not the end of the run. */
const SHORTEST_WRAPPED_LINE = 16;
const DEEPEST_INDENT = 16;
const WRAP = new RegExp(`\\r?\\n[ \\t]{0,${DEEPEST_INDENT}}`, 'y');
const WRAP_AT_END = new RegExp(`(?:${WRAP.source}|\\r)$`);

/** The characters of an encoding, and the runs of them in a text. */
export class Alphabet {
  private readonly members = new Uint8Array(128);

  constructor(member: RegExp) {
    for (let unit = 0; unit < 128; unit += 1) this.members[unit] = Number(member.test(String.fromCharCode(unit)));
  }

  /** Finds each run that starts with at least `shortest` characters, and returns the lines that it is wrapped over. */
  runs(text: string, shortest: number): Span[][] {
    const runs: Span[][] = [];
    // Only every `shortest`-th character is probed. A long enough run must cover a probe, so most prose is skipped.
    for (let probe = shortest - 1; probe < text.length; probe += shortest) {
      if (!this.has(text, probe)) continue;
      const start = this.skipBack(text, probe);
      probe = this.skip(text, probe);
      if (probe - start < shortest) continue;
      const lines: Span[] = [];
      for (let line: Span | undefined = { start, end: probe }; line; line = this.nextLine(text, line)) {
        lines.push(line);
        probe = line.end;
      }
      runs.push(lines);
    }
    return runs;
  }

  /** The start of the run that ends at an offset, or that could continue there after a line wrap. */
  runStartBefore(text: string, offset: number): number {
    let start = this.skipBack(text, offset);
    for (;;) {
      const wrap = WRAP_AT_END.exec(text.slice(Math.max(0, start - DEEPEST_INDENT - 2), start))?.[0];
      if (!wrap) return start;
      const lineEnd = start - wrap.length;
      const lineStart = this.skipBack(text, lineEnd);
      if (lineEnd - lineStart < SHORTEST_WRAPPED_LINE) return start;
      start = lineStart;
    }
  }

  private nextLine(text: string, line: Span): Span | undefined {
    WRAP.lastIndex = line.end;
    if (line.end - line.start < SHORTEST_WRAPPED_LINE || !WRAP.test(text)) return undefined;
    const start = WRAP.lastIndex;
    return this.has(text, start) ? { start, end: this.skip(text, start) } : undefined;
  }

  private has(text: string, at: number): boolean {
    const unit = text.charCodeAt(at);
    return unit < 128 && this.members[unit] === 1;
  }

  private skip(text: string, from: number): number {
    let at = from;
    while (at < text.length && this.has(text, at)) at += 1;
    return at;
  }

  private skipBack(text: string, from: number): number {
    let at = from;
    while (at > 0 && this.has(text, at - 1)) at -= 1;
    return at;
  }
}
