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
import type { TextField } from './texts';

export function segmentsOf(fields: readonly Pick<TextField, 'text' | 'source'>[], location: Location): Segment[] {
  return fields.map(({ text, source }) => ({ text, source, location, unfinished: false }));
}

/** The proxy's placeholders. The model is told what kind of value is missing; the client is not. */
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

/** Makes a request's edits, in place of any made before, and gives the values that are to be put back. */
export function editRequest(fields: readonly TextField[], edits: readonly (readonly FindingEdit[])[]): PlaceholderMap {
  const placeholders = new PlaceholderMap(fields);
  const numbered = fields.map((field, index) =>
    (edits[index] ?? []).map((edit): Edit => {
      const { finding, findingAction, start, end } = edit;
      if (field.drop || !findingAction.reversible || !isSensitive(finding.category)) return edit;
      const value = field.text.slice(start, end);
      return {
        ...edit,
        replacement: placeholders.placeholderFor(finding.type, field.isJson ? unescaped(value) : value),
      };
    }),
  );
  fields.forEach((field, index) => {
    const own = numbered[index] ?? [];
    if (!field.drop) field.set(edited(field.text, withEchoes(field, own, placeholders), field.isJson));
    else if (own.length > 0) field.drop();
  });
  return placeholders;
}

/**
 * A value that was put back into an answer returns with the next request, perhaps without the words by which a rule
 * knew it. So in what the model wrote, it is also looked for as it is.
 */
function withEchoes({ text, source, isJson }: TextField, edits: Edit[], placeholders: PlaceholderMap): Edit[] {
  if (placeholders.isEmpty || !['assistant', 'reasoning', 'tool_call'].includes(source)) return edits;
  const echoes = placeholders.echoesIn(text, isJson);
  if (echoes.length === 0) return edits;
  const taken = new Uint8Array(text.length);
  const longestFirst = echoes.sort((a, b) => b.end - b.start - (a.end - a.start));
  return [...edits, ...longestFirst]
    .filter(({ start, end }) => !taken.subarray(start, end).includes(1) && taken.fill(1, start, end))
    .sort((a, b) => a.start - b.start);
}

/** Values are put back after the edits, so that no rule takes them out again. */
export function editResponse(
  fields: readonly TextField[],
  edits: readonly (readonly Edit[])[],
  placeholders: PlaceholderMap,
): void {
  fields.forEach((field, index) => {
    const own = edits[index] ?? [];
    if (!field.drop) field.set(placeholders.restore(edited(field.text, own, field.isJson), field.isJson));
    else if (own.length > 0) field.drop();
  });
}

function unescaped(insideOfString: string): string {
  try {
    return JSON.parse(`"${insideOfString}"`) as string;
  } catch {
    return insideOfString;
  }
}
