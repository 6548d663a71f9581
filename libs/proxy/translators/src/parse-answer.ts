import { isJsonObject, type JsonObject, nestsDeeperThan, parseExact } from '@sallyport/platform/json';
import { InvalidAnswer } from './translator';

/** Parses a whole answer or one event. It throws an `InvalidAnswer` unless that is a JSON object. */
export function parseAnswer(text: string, maxDepth: number): JsonObject {
  const value = nestsDeeperThan(maxDepth, text) ? undefined : jsonIn(text);
  if (!isJsonObject(value)) throw new InvalidAnswer("the provider's answer is not the JSON that was expected");
  return value;
}

/** Returns undefined for text that is not JSON. */
export function jsonIn(text: string): unknown {
  try {
    return parseExact(text);
  } catch {
    return undefined;
  }
}
