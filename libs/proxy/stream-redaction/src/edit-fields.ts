import type { FieldEdit, TextField } from '@sallyport/proxy/formats';
import {
  type Finding,
  type FindingAction,
  isAtLeast,
  isSensitive,
  type Location,
  type Segment,
} from '@sallyport/contracts/proto';
import { applyEdits, type Edit } from '@sallyport/detection/text';
import { editJson } from '@sallyport/platform/json';
import type { FindingEdit } from '@sallyport/policy/pipeline';
import { PlaceholderMap } from './placeholder-map';

export function segmentsOf(fields: readonly Pick<TextField, 'text' | 'source'>[], location: Location): Segment[] {
  return fields.map(({ text, source }) => ({ text, source, location, unfinished: false }));
}

/** Gives the proxy's placeholder for a finding. The model is told what kind of value is missing, and the client is not. */
export function replaceInProxy(
  { type, location }: Finding,
  { action, placeholder, reversible }: FindingAction,
): string | undefined {
  if (!isAtLeast(action, 'REDACT')) return undefined;
  return (reversible ? undefined : placeholder) ?? (location === 'prompt' ? `[REDACTED-${type}]` : '[REDACTED]');
}

export function edited(text: string, edits: readonly Edit[], isJson = false): string {
  if (edits.length === 0) return text;
  return isJson ? editJson(text, edits) : applyEdits(text, edits).text;
}

/** Turns the edits of a request's findings into those of its fields, and gives the values to put back in the answer. */
export function requestEdits(
  fields: readonly TextField[],
  edits: readonly (readonly FindingEdit[])[],
): { edits: FieldEdit[]; placeholders: PlaceholderMap } {
  const placeholders = new PlaceholderMap(fields);
  const numbered = fields.map((field, index) =>
    (edits[index] ?? []).map((edit): Edit => {
      const { finding, findingAction, start, end } = edit;
      if (field.signedBlock || !findingAction.reversible || !isSensitive(finding.category)) return edit;
      const value = field.text.slice(start, end);
      return {
        ...edit,
        replacement: placeholders.placeholderFor(finding.type, field.isJson ? unescaped(value) : value),
      };
    }),
  );
  const changed = changesOf(fields, numbered, (field, own) =>
    edited(field.text, withEchoes(field, own, placeholders), field.isJson),
  );
  return { edits: changed, placeholders };
}

/**
 * A value that was put back into an answer returns with the next request, perhaps without the words by which a rule
 * knew it. So in what the model wrote, it is also looked for as it is.
 */
function withEchoes(
  { text, source, isJson }: TextField,
  edits: readonly Edit[],
  placeholders: PlaceholderMap,
): readonly Edit[] {
  if (placeholders.isEmpty || !['assistant', 'reasoning', 'tool_call'].includes(source)) return edits;
  const echoes = placeholders.echoesIn(text, isJson);
  if (echoes.length === 0) return edits;
  const taken = new Uint8Array(text.length);
  const longestFirst = echoes.sort((a, b) => b.end - b.start - (a.end - a.start));
  return [...edits, ...longestFirst]
    .filter(({ start, end }) => !taken.subarray(start, end).includes(1) && taken.fill(1, start, end))
    .sort((a, b) => a.start - b.start);
}

/** Turns the edits of an answer's findings into those of its fields. Values are put back last, so no rule takes them out again. */
export function responseEdits(
  fields: readonly TextField[],
  edits: readonly (readonly Edit[])[],
  placeholders: PlaceholderMap,
): FieldEdit[] {
  return changesOf(fields, edits, ({ text, isJson }, own) => placeholders.restore(edited(text, own, isJson), isJson));
}

/** Signed text is never rewritten. It gets an edit, which removes its block, only if policy would change it. */
function changesOf(
  fields: readonly TextField[],
  edits: readonly (readonly Edit[])[],
  rewrite: (field: TextField, edits: readonly Edit[]) => string,
): FieldEdit[] {
  return fields.flatMap((field, index) => {
    const own = edits[index] ?? [];
    if (field.signedBlock) return own.length > 0 ? { field, text: '' } : [];
    const text = rewrite(field, own);
    return text === field.text ? [] : { field, text };
  });
}

function unescaped(insideOfString: string): string {
  try {
    return JSON.parse(`"${insideOfString}"`) as string;
  } catch {
    return insideOfString;
  }
}
