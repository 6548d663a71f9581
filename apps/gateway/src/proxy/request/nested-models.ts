// A request can name further models, which the provider then calls by itself. None of them may be one that is switched off.
import { asObject, type JsonObject, textOf } from '@sallyport/platform/json';

export interface NestedModels {
  /** The model that each of the request's tools names, if any. */
  readonly ofTools: readonly (string | undefined)[];
  /** The model of each of its `fallbacks`, or `any` if it leaves the choice to the provider. */
  readonly ofFallbacks?: readonly (string | undefined)[] | 'any';
}

/** Which of a request's `fallbacks` are sent on: all of them, or those at these indexes. */
export type KeptFallbacks = 'all' | readonly number[];

export function nestedModelsOf({ tools, fallbacks }: JsonObject): NestedModels {
  const modelsOf = (list: unknown[]): (string | undefined)[] => list.map((entry) => textOf(asObject(entry).model));
  return {
    ofTools: Array.isArray(tools) ? modelsOf(tools) : [],
    ofFallbacks: Array.isArray(fallbacks) ? modelsOf(fallbacks) : fallbacks ? 'any' : undefined,
  };
}

export function withFallbacks(request: JsonObject, kept: KeptFallbacks): JsonObject {
  if (kept === 'all') return request;
  const fallbacks = kept.map((index) => (request.fallbacks as unknown[])[index]);
  return { ...request, fallbacks: fallbacks.length > 0 ? fallbacks : undefined };
}
