import { type Finding, isSensitive, type Segment } from '@sallyport/contracts/proto';
import { applyEdits, type Span } from '@sallyport/detection/text';
import { findingsOver, type Inspection, typePlaceholder } from '@sallyport/policy/pipeline';

const MAX_EXCERPT_LENGTH = 1000;
const MAX_PAYLOADS = 200;

/** What was removed. Attack text is shown, and a sensitive value only as its placeholder, even inside an attack. */
export function redactionsOf(
  segments: readonly Segment[],
  { edits, findings }: Inspection,
): { rule: string; excerpt: string }[] {
  return segments.flatMap(({ text }, index) => {
    const own = edits[index] ?? [];
    const secrets = own.length > 0 ? findingsOver(own, sensitiveIn(index, findings)) : [];
    return own.map((edit, at) => ({
      rule: edit.finding.rule,
      excerpt: isSensitive(edit.finding.category)
        ? typePlaceholder(edit.finding)
        : masked(text, edit, secrets[at] ?? []),
    }));
  });
}

/** The decoded payloads. Nothing says where in one a value lies, so one that holds any is shown as its placeholder. */
export function payloadsOf({ decoded, findings }: Inspection): { segment: number; encoding: string; text: string }[] {
  return decoded.slice(0, MAX_PAYLOADS).map(({ segment, start, end, encoding, text }) => {
    const secret = findings.find(
      (each) => each.segment === segment && each.start < end && each.end > start && isSensitive(each.category),
    );
    return { segment, encoding, text: secret ? typePlaceholder(secret) : text };
  });
}

function sensitiveIn(segment: number, findings: readonly Finding[]): Finding[] {
  return findings.filter((finding) => finding.segment === segment && isSensitive(finding.category));
}

function masked(text: string, { start, end }: Span, secrets: readonly Finding[]): string {
  const masks = secrets.map((secret) => ({
    start: Math.max(secret.start, start) - start,
    end: Math.min(secret.end, end) - start,
    replacement: typePlaceholder(secret),
  }));
  const excerpt = applyEdits(text.slice(start, end), masks).text;
  return excerpt.length > MAX_EXCERPT_LENGTH ? `${excerpt.slice(0, MAX_EXCERPT_LENGTH).toWellFormed()}…` : excerpt;
}
