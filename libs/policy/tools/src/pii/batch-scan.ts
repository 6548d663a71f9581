import { type Hit, type Ruleset, scanText } from '@sallyport/detection/rules';

/** A text, and what it is called. The rules read the caption as context and report nothing in it. */
export interface Field {
  readonly caption: string;
  readonly text: string;
}

/** Longer than the rules look for context words, so that one field's name says nothing about the next. */
export const SEPARATOR = `\n${','.repeat(40)}\n`;

/** Large enough to spread the cost of a scan, and small enough for the gates to rule out most rules. */
const BATCH_LENGTH = 32_768;

interface Placed<F> {
  readonly field: F;
  readonly start: number;
  readonly end: number;
}

/** Scans many fields in few calls. Each hit is reported with offsets into its field's text. */
export function scanFields<F extends Field>(
  fields: Iterable<F>,
  ruleset: Ruleset,
  report: (field: F, hit: Hit) => void,
): void {
  let batch = '';
  let placed: Placed<F>[] = [];
  for (const field of fields) {
    const quote = field.caption && quoteFor(field.text);
    if (field.caption) batch += `"${field.caption}": ${quote}`;
    placed.push({ field, start: batch.length, end: batch.length + field.text.length });
    batch += field.text + quote + SEPARATOR;
    if (batch.length < BATCH_LENGTH) continue;
    scanBatch(batch, placed, ruleset, report);
    [batch, placed] = ['', []];
  }
  if (batch) scanBatch(batch, placed, ruleset, report);
}

function scanBatch<F>(
  batch: string,
  placed: readonly Placed<F>[],
  ruleset: Ruleset,
  report: (field: F, hit: Hit) => void,
): void {
  let first = 0;
  for (const hit of scanText(batch, { source: 'tool_result', ruleset }).hits) {
    while ((placed[first]?.end ?? Infinity) <= hit.start) first += 1;
    for (let index = first, place = placed[index]; place && place.start < hit.end; place = placed[++index]) {
      const { field, start, end } = place;
      report(field, { ...hit, start: Math.max(hit.start, start) - start, end: Math.min(hit.end, end) - start });
    }
  }
}

/** A quote that the text cannot close or escape, so that a rule takes a password whole. */
function quoteFor(text: string): string {
  if (!/["\\]/.test(text)) return '"';
  return text.includes("'") ? '`' : "'";
}
