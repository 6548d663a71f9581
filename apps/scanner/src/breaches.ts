import type { Finding, Segment } from '@sallyport/contracts/proto';
import { lookUpBreaches } from '@sallyport/detection/breach-index';
import { encodedPayloads, normalize, unescapeText } from '@sallyport/detection/text';

/** Marks each credential that the index knows. Throws if there is one to look up, and no index to look in. */
export function markBreached(indexFile: string, findings: readonly Finding[], segments: readonly Segment[]): void {
  const byValue = new Map<string, Finding[]>();
  for (const finding of findings) {
    if (finding.category !== 'credential') continue;
    const value = segments[finding.segment]?.text.slice(finding.start, finding.end) ?? '';
    if (!byValue.get(value)?.push(finding)) byValue.set(value, [finding]);
  }
  if (byValue.size === 0) return;
  const buckets = lookUpBreaches(indexFile, Array.from(byValue.keys(), formsOf));
  [...byValue.values()].forEach((same, index) => {
    for (const finding of same) finding.breach = buckets[index];
  });
}

/** A password is percent-encoded in a URL, escaped in JSON, and in Basic authentication follows a name and a colon. */
function formsOf(value: string): string[] {
  const decoded = encodedPayloads(value).flatMap(({ text }) => [text, text.slice(text.indexOf(':') + 1)]);
  return [...new Set([value, normalize(value).text, unescapeText(value).mapped.text, ...decoded])];
}
