import { isJsonObject, type JsonObject } from '@sallyport/platform/json';
import { BOOKKEEPING } from './response';

interface TextChoice extends JsonObject {
  delta: { content: string };
}

/** A chunk's one choice, if all that it brings is a piece of the answer. */
function textChoiceOf({ choices, usage }: JsonObject): TextChoice | undefined {
  const choice: unknown = Array.isArray(choices) && choices.length === 1 && !usage ? choices[0] : undefined;
  if (!isJsonObject(choice) || !isJsonObject(choice.delta) || typeof choice.delta.content !== 'string')
    return undefined;
  for (const key in choice.delta) if (key !== 'content') return undefined;
  for (const key in choice) if (key !== 'index' && key !== 'delta' && choice[key] !== null) return undefined;
  return choice as TextChoice;
}

/** Whether `later` has every field of `earlier` that is inspected. */
function repeats(later: JsonObject, earlier: JsonObject): boolean {
  for (const key in earlier)
    if (later[key] !== earlier[key] && key !== 'choices' && !BOOKKEEPING.has(key)) return false;
  return true;
}

/**
 * Moves the text of each run of plain chunks into the last of them, and drops the others. A guard puts a batch's text in its
 * last chunk anyway, and would judge each of the others only to find it empty.
 */
export function joinDeltas(chunks: readonly JsonObject[]): JsonObject[] {
  const joined: JsonObject[] = [];
  let previous: { chunk: JsonObject; choice: TextChoice } | undefined;
  for (const chunk of chunks) {
    const choice = textChoiceOf(chunk);
    if (choice && previous && previous.choice.index === choice.index && repeats(chunk, previous.chunk)) {
      choice.delta.content = previous.choice.delta.content + choice.delta.content;
      joined.pop();
    }
    joined.push(chunk);
    previous = choice && { chunk, choice };
  }
  return joined;
}
