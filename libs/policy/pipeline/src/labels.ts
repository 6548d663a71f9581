import { type Finding, isSensitive, type Segment } from '@sallyport/contracts/proto';
import { applyEdits, type Edit } from '@sallyport/detection/text';
import type { Json } from '@sallyport/platform/json';
import { typePlaceholder } from './edits';
import type { Labels } from './inspection';

/** How many of the request's own values are also looked for, literally, in its labels. */
const MAX_ECHOES = 200;
const MIN_ECHO_LENGTH = 6;
const MAX_LEAD_LENGTH = 64;

/** Gives each key and scalar to `visit`, with the words that lead up to it, and rebuilds the value from its answers. */
function mapTexts(
  value: Json | undefined,
  lead: string,
  visit: (text: string, lead: string) => string,
): Json | undefined {
  if (typeof value === 'string') return visit(value, lead);
  if (typeof value === 'number') {
    const text = visit(String(value), lead);
    return text === String(value) ? value : text;
  }
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map((item) => mapTexts(item, lead, visit) ?? null);
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [visit(key, ''), mapTexts(item, leadOf(key), visit)]),
  );
}

/** A value is scanned behind its key, because `password` or `ssn` may be all that gives it away. */
function leadOf(key: string): string {
  return `${key.slice(-MAX_LEAD_LENGTH)}: `;
}

export function labelSegments(labels: Labels): Segment[] {
  const segments: Segment[] = [];
  for (const [name, value] of Object.entries(labels)) {
    mapTexts(value, leadOf(name), (text, lead) => {
      segments.push({ text: lead + text, source: 'system', location: 'prompt', unfinished: false });
      return text;
    });
  }
  return segments;
}

/**
 * The labels with every sensitive value replaced, whatever policy says of it.
 * `findings` are those of `segments` followed by `labelSegments(labels)`.
 */
export function cleanLabels(labels: Labels, segments: readonly Segment[], findings: readonly Finding[]): Labels {
  const echoes = new Map<string, string>();
  const bySegment: Finding[][] = [];
  for (const finding of findings) {
    if (!isSensitive(finding.category)) continue;
    const value = segments[finding.segment]?.text.slice(finding.start, finding.end);
    if (value === undefined) (bySegment[finding.segment] ??= []).push(finding);
    else if (value.length >= MIN_ECHO_LENGTH && echoes.size < MAX_ECHOES) echoes.set(value, typePlaceholder(finding));
  }

  let index = segments.length;
  const clean = (text: string, lead: string): string => {
    const edits: Edit[] = (bySegment[index++] ?? [])
      .filter(({ end }) => end > lead.length)
      .map((finding) => ({
        start: Math.max(0, finding.start - lead.length),
        end: finding.end - lead.length,
        replacement: typePlaceholder(finding),
      }));
    let result = edits.length > 0 ? applyEdits(text, edits).text : text;
    for (const [value, placeholder] of echoes) result = result.replaceAll(value, placeholder);
    return result;
  };
  return Object.fromEntries(
    Object.entries(labels).map(([name, value]) => [name, mapTexts(value, leadOf(name), clean)]),
  );
}
