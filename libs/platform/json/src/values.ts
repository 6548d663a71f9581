import { isExactNumber, roundedNumber } from './exact-json';

export type Json = null | boolean | number | string | Json[] | { [key: string]: Json | undefined };

/** A JSON object from outside, of which nothing is known yet. */
export type JsonObject = Record<string, unknown>;

export function isJsonObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function asObject(value: unknown): JsonObject {
  return isJsonObject(value) ? value : {};
}

/** The objects in a list. Empty if the value is not a list. */
export function objectsIn(value: unknown): JsonObject[] {
  return Array.isArray(value) ? value.filter(isJsonObject) : [];
}

export function textOf(value: unknown): string | undefined {
  return typeof value === 'string' && !isExactNumber(value) ? value : undefined;
}

export function numberOf(value: unknown): number | undefined {
  if (typeof value === 'string' && isExactNumber(value)) return roundedNumber(value);
  return typeof value === 'number' ? value : undefined;
}
