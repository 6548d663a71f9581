import { InvalidAnswer } from '@sallyport/proxy/translators';
import { asObject, type JsonObject, objectsIn, textOf } from '@sallyport/platform/json';

const MAX_MESSAGE_LENGTH = 2000;
/** Any part of a key that is this long is masked like the key. */
const KEY_FRAGMENT = 8;

export interface ProviderRejection {
  readonly status: number;
  readonly retryAfter?: string;
  /** The error is in OpenAI's shape, with the provider's key masked. */
  readonly error: JsonObject;
}

/** A call that gave no answer. Its message is our own, and fit for the client. */
export class ProviderFailure extends Error {
  override readonly name = 'ProviderFailure';

  constructor(
    message: string,
    /** This is set for a 4xx, which is passed on to the client. */
    readonly rejection?: ProviderRejection,
  ) {
    super(message);
  }

  /** Whether another model might do better. If one provider calls the request invalid, no other is tried. */
  get isWorthFallback(): boolean {
    return !this.rejection || this.rejection.status === 429 || this.rejection.status === 408;
  }
}

/** An answer that cannot be passed on is the provider's failure. Any other error is returned as it is. */
export function asProviderFailure(error: unknown): unknown {
  return error instanceof InvalidAnswer ? new ProviderFailure(error.message) : error;
}

/** OpenAI, Anthropic and Azure nest an error in `error`; Google wraps that in a list; vLLM and Ollama have flatter forms. */
export function errorOf(status: number, body: unknown, key: string | undefined): JsonObject {
  const outer = objectsIn(body)[0] ?? asObject(body);
  const inner = typeof outer.error === 'object' ? asObject(outer.error) : outer;
  const clean = (value: unknown): string | undefined => {
    const text = textOf(value);
    return text && withoutKey(text.slice(0, 2 * MAX_MESSAGE_LENGTH), key).slice(0, MAX_MESSAGE_LENGTH);
  };
  // A provider that refuses a key often quotes its first and last characters.
  const told =
    status === 401
      ? "the provider refused the key that this organization's admin gave it"
      : clean(inner.message ?? outer.error ?? outer.detail);
  return {
    message: told ?? `the provider answered ${status}`,
    type: clean(inner.type ?? inner.status) ?? 'provider_error',
    code: clean(inner.code) ?? null,
    param: clean(inner.param) ?? null,
  };
}

/** Masks each word that holds part of a key, whole, cut short or encoded. */
export function withoutKey(text: string, key: string | undefined): string {
  if (!key) return text;
  const forms = [
    key,
    encodeURIComponent(key),
    ...['', ' ', '  '].map((shift) =>
      Buffer.from(shift + key)
        .toString('base64')
        .slice(shift ? 4 : 0, -4),
    ),
  ];
  const length = Math.min(KEY_FRAGMENT, key.length);
  return text.replace(/\S+/g, (word) => {
    for (let at = 0; at + length <= word.length; at += 1) {
      if (forms.some((form) => form.includes(word.slice(at, at + length)))) return '[REDACTED]';
    }
    return word;
  });
}
