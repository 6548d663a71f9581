import { type Hit, type Ruleset, scanText } from '@sallyport/detection/rules';

/** A text and its field name. The rules use the name as context, but report no match inside it. */
export interface Field {
  readonly fieldName: string;
  readonly text: string;
}

/**
 * Goes between fields. It is longer than the rules' context window, so one field's name does not affect the next field.
 */
export const SEPARATOR = `\n${','.repeat(40)}\n`;

/**
 * A batch is large enough to spread the fixed cost of a scan, and small enough for the prefilter to skip most rules.
 */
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
    const quote = field.fieldName && quoteFor(field.text);
    if (field.fieldName) batch += `"${field.fieldName}": ${quote}`;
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

/** Picks a quote character that the text is unlikely to close or escape, so that a rule matches a whole password. */
function quoteFor(text: string): string {
  if (!/["\\]/.test(text)) return '"';
  return text.includes("'") ? '`' : "'";
}
