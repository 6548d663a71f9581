import type { Action, Segment } from '@sallyport/contracts/proto';
import { countWhile, offsetConverter } from '@sallyport/detection/text';
import { inCodePoints } from '@sallyport/platform/audit-records';
import type { Inspection } from '@sallyport/policy/pipeline';

export interface ReportedFinding {
  readonly type: string;
  readonly category: string;
  readonly rule: string;
  readonly confidence: number;
  readonly action: Action;
  /** Lines and columns start at 1. The column and the offsets count code points. */
  readonly line: number;
  readonly column: number;
  readonly start: number;
  readonly end: number;
}

/** The result for one file. It gives each finding's position but never its text, since it may end up in a build log. */
export interface Report {
  readonly file: string;
  readonly action: Action;
  /** The name of the policy rule that decided. */
  readonly rule?: string;
  readonly findings: ReportedFinding[];
  /** The parts of the file that could not be read, if there are any. */
  readonly uninspected?: string[];
}

export function findingsOf(segment: Segment, { findings, decision }: Inspection): ReportedFinding[] {
  const toCodePoints = offsetConverter(segment.text, 'codepoint');
  const breaks = findings.length > 0 ? segment.text.matchAll(/\r\n?|\n/g) : [];
  const lineStarts = [0, ...Array.from(breaks, (match) => toCodePoints(match.index + match[0].length))];
  return inCodePoints(findings, [segment]).map(({ type, category, rule, confidence, span }, index) => {
    const line = countWhile(lineStarts.length, (at) => (lineStarts[at] ?? 0) <= span.start);
    const column = span.start - (lineStarts[line - 1] ?? 0) + 1;
    return {
      type,
      category,
      rule,
      confidence,
      action: decision.findingActions[index]?.action ?? 'ALLOW',
      line,
      column,
      ...span,
    };
  });
}

export function formatReport({ file, action, rule, findings, uninspected = [] }: Report): string {
  const lines = findings.map(
    (each) =>
      `${printable(file)}:${each.line}:${each.column}: ${each.type} (${each.rule}, ${each.confidence}) ${each.action}`,
  );
  const count = `${findings.length || 'no'} finding${findings.length === 1 ? '' : 's'}`;
  const unread = uninspected.map((part) => `${printable(file)}: not inspected: ${part}`);
  return [...lines, ...unread, `${printable(file)}: ${action}${rule ? ` by ${printable(rule)}` : ''}, ${count}`].join(
    '\n',
  );
}

const UNPRINTABLE = /[\p{Cc}\p{Bidi_Control}]/gu;

/**
 * Makes a name safe to print. It may hold terminal escapes, or marks that reorder the line, and JSON escapes only some
 * of them.
 */
export function printable(name: string): string {
  if (name.search(UNPRINTABLE) < 0) return name;
  return JSON.stringify(name).replace(UNPRINTABLE, (each) => `\\u${each.charCodeAt(0).toString(16).padStart(4, '0')}`);
}
