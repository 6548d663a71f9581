import { applyEdits, type Edit, mergeEdits } from '@sallyport/detection/text';

import { Columns } from '../json/columns';
import { rewrite } from '../json/rewrite';
import type { Scalar } from '../json/scalars';
import { scanFields } from './batch-scan';
import { Captions } from './captions';
import type { ProfileName } from './profiles';
import { select } from './selection';
import { labelOf, type Value } from './weigh';

/** One value that was replaced. */
export interface Redaction {
  readonly scalar: Scalar;
  readonly label: string;
  readonly type: string;
  readonly rule: string;
}

interface Mark extends Edit, Omit<Redaction, 'scalar'> {
  readonly confidence: number;
}

interface MarkedValue extends Value {
  marks?: Mark[];
}

/** No rule finds anything shorter. */
const SHORTEST = 4;

/** Replaces what the profiles find in a JSON text, of which `scalars` are the keys and values. */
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
    // Of marks on the same span the first is kept, so the surest goes first.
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
 * Rows repeat their keys and many of their values, and each is scanned once. They are scanned column by column, since
 * few rules get past the gates for values of one kind.
 */
function valuesOf(scalars: readonly Scalar[]): { values: (MarkedValue | undefined)[]; distinct: MarkedValue[] } {
  const captions = new Captions(new Columns(scalars));
  const known = new Map<string, Map<string, MarkedValue>>();
  const values = scalars.map((scalar) => {
    const { text } = scalar;
    const caption = captions.of(scalar);
    if (text.length < SHORTEST) return undefined;
    const isNumber = scalar.kind === 'number';
    let ofCaption = known.get(caption);
    if (!ofCaption) known.set(caption, (ofCaption = new Map<string, MarkedValue>()));
    const identity = isNumber ? text : `"${text}`;
    let value = ofCaption.get(identity);
    if (!value) ofCaption.set(identity, (value = { caption, text, isNumber }));
    return value;
  });
  return { values, distinct: [...known.values()].flatMap((ofCaption) => [...ofCaption.values()]) };
}
