import { type Decision, type Finding, type FindingAction, isAtLeast, type Segment } from '@sallyport/contracts/proto';
import { mergeEdits, type Span } from '@sallyport/detection/text';
import type { FindingEdit, Replacer } from './inspection';

export function typePlaceholder({ type }: Pick<Finding, 'type'>): string {
  return `[${type}]`;
}

/** Replaces all that policy would not let through as it is, with the rule's placeholder or `[TYPE]`. */
export function replaceByType(finding: Finding, findingAction: FindingAction): string | undefined {
  return isAtLeast(findingAction.action, 'REDACT')
    ? (findingAction.placeholder ?? typePlaceholder(finding))
    : undefined;
}

export function editsFor(
  segments: readonly Segment[],
  findings: readonly Finding[],
  decision: Decision,
  replace: Replacer,
): FindingEdit[][] {
  const edits = segments.map((): FindingEdit[] => []);
  findings.forEach((finding, index) => {
    const findingAction = decision.findingActions[index];
    const replacement = findingAction && replace(finding, findingAction, decision);
    if (!findingAction || replacement === undefined) return;
    edits[finding.segment]?.push({ start: finding.start, end: finding.end, replacement, finding, findingAction });
  });
  return edits.map((list) => mergeEdits(list));
}

/** For each span, the findings that overlap it. Both must be in order of their starts. A span that lies within another may get more. */
export function findingsOver(spans: readonly Span[], findings: readonly Finding[]): Finding[][] {
  let next = 0;
  let open: Finding[] = [];
  return spans.map(({ start, end }) => {
    open = open.filter((finding) => finding.end > start);
    for (let finding = findings[next]; finding && finding.start < end; finding = findings[++next]) {
      if (finding.end > start) open.push(finding);
    }
    return open;
  });
}
