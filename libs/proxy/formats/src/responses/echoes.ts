// A response repeats some of its request's settings. The client sent those itself, so they are not inspected again: a
// canary in its instructions has not leaked by coming back.
import { isJsonObject, type JsonObject, textOf } from '@sallyport/platform/json';
import { Collector } from '../collector';
import type { TextField } from '../fields';
import type { AnswerOptions } from '../format';
import { Place } from '../place';
import { isServerCredential } from './items';

const ECHOED_KEYS = [
  'instructions',
  'tools',
  'tool_choice',
  'text',
  'metadata',
  'prompt',
  'prompt_cache_key',
  'safety_identifier',
  'user',
];

function fieldsOf(value: unknown, place: Place, key: string): TextField[] {
  const texts = new Collector();
  texts.value(value, place, { source: 'assistant', special: isServerCredential }, key);
  return texts.fields;
}

export function echoesOf(request: JsonObject): AnswerOptions['echoes'] {
  return Object.fromEntries(
    ECHOED_KEYS.filter((key) => request[key]).map((key) => {
      const texts = fieldsOf(request[key], Place.ROOT.member(key), key).map(({ text }) => text);
      return [key, { text: textOf(request[key]), texts }];
    }),
  );
}

/** Takes the organization's instructions out of a response, or out of an event that holds one. */
export function dropAdditions(answer: JsonObject, { echoes = {} }: AnswerOptions): void {
  const response = isJsonObject(answer.response) ? answer.response : answer;
  // If the client sent no instructions, any that come back are the organization's, unless a stored prompt brought them.
  if (Object.hasOwn(response, 'instructions') && !echoes.instructions && !echoes.prompt) response.instructions = null;
  // The organization's instructions stand before the client's.
  for (const [key, { text }] of Object.entries(echoes))
    if (text && textOf(response[key])?.endsWith(text)) response[key] = text;
}

/** If a response's member repeats a setting, collects only the text that the client did not send, and returns true. */
export function collectEcho(
  into: Collector,
  key: string,
  value: unknown,
  place: Place,
  { echoes = {} }: AnswerOptions,
): boolean {
  if (!Object.hasOwn(echoes, key)) return false;
  const sent = new Set(echoes[key]?.texts);
  for (const field of fieldsOf(value, place, key)) if (!sent.has(field.text)) into.fields.push(field);
  return true;
}
