import { applyEdits, type Edit, mergeEdits } from '@sallyport/detection/text';

import { Columns } from '../json/columns';
import { rewrite } from '../json/rewrite';
import type { Scalar } from '../json/scalars';
import { scanFields } from './batch-scan';
import { select } from './compiled-profiles';
import { FieldNames } from './field-names';
import { labelOf, type Value } from './hit-label';
import type { ProfileName } from './profiles';

/** One value that was replaced. */
export interface Redaction {
  readonly scalar: Scalar;
  readonly label: string;
  readonly type: string;
  readonly rule: string;
}

interface RedactionEdit extends Edit, Omit<Redaction, 'scalar'> {
  readonly confidence: number;
}

interface MarkedValue extends Value {
  marks?: RedactionEdit[];
}

/** No rule matches a text shorter than this. */
const SHORTEST = 4;

/** Redacts what the profiles find in a JSON text. `scalars` must be that text's keys and values. */
export function redactJson(
  json: string,
  scalars: readonly Scalar[],
  profiles: readonly ProfileName[] | null,
): { json: string; redactions: Redaction[] } {
  const { values, distinct } = valuesOf(scalars);
  const selection = select(profiles);
  scanFields(distinct, selection.ruleset, (value, hit) => {
    const label = labelOf(hit, value, selection);
    if (!label) return;
    const { type, rule, confidence } = hit;
    const { start, end } = value.isNumber ? { start: 0, end: value.text.length } : hit;
    (value.marks ??= []).push({ start, end, replacement: `[${label}]`, label, type, rule, confidence });
  });

  const texts = new Map<Scalar, string>();
  const redactions: Redaction[] = [];
  scalars.forEach((scalar, index) => {
    const found = values[index]?.marks;
    if (!found) return;
    // Of several matches on one span, merging keeps the first, so sort the most confident to the front.
    const marks = mergeEdits(found.sort((a, b) => b.confidence - a.confidence));
    texts.set(scalar, applyEdits(scalar.text, marks).text);
    for (const { label, type, rule } of marks) redactions.push({ scalar, label, type, rule });
  });
  return { json: rewrite(json, scalars, texts), redactions };
}

export function countByLabel(redactions: readonly Redaction[]): Record<string, number> {
  const counts: Record<string, number> = {};
  for (const { label } of redactions) counts[label] = (counts[label] ?? 0) + 1;
  return counts;
}

/**
 * Deduplicates the scalars, since rows repeat their keys and many values. The distinct values are grouped by field
 * name, because the prefilter skips most rules for a batch of values of one kind.
 */
function valuesOf(scalars: readonly Scalar[]): { values: (MarkedValue | undefined)[]; distinct: MarkedValue[] } {
  const fieldNames = new FieldNames(new Columns(scalars));
  const known = new Map<string, Map<string, MarkedValue>>();
  const values = scalars.map((scalar) => {
    const { text } = scalar;
    const fieldName = fieldNames.of(scalar);
    if (text.length < SHORTEST) return undefined;
    const isNumber = scalar.kind === 'number';
    let byText = known.get(fieldName);
    if (!byText) known.set(fieldName, (byText = new Map<string, MarkedValue>()));
    const identity = isNumber ? text : `"${text}`;
    let value = byText.get(identity);
    if (!value) byText.set(identity, (value = { fieldName, text, isNumber }));
    return value;
  });
  return { values, distinct: [...known.values()].flatMap((byText) => [...byText.values()]) };
}
