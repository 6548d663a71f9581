import type { Api, ApiFamily } from '@sallyport/proxy/formats';
import { CHAT_TO_MESSAGES } from './chat-to-messages/translator';
import { passthrough } from './passthrough';
import type { Translator } from './translator';

/** The API that a client calls, and the family of APIs that the provider speaks. */
export interface FormatPair {
  readonly client: Api;
  readonly provider: ApiFamily;
}

const TRANSLATORS: Record<Api, Partial<Record<ApiFamily, Translator>>> = {
  'chat/completions': { openai: passthrough('chat/completions'), anthropic: CHAT_TO_MESSAGES },
  responses: { openai: passthrough('responses') },
  embeddings: { openai: passthrough('embeddings') },
  messages: { anthropic: passthrough('messages') },
  'messages/count_tokens': { anthropic: passthrough('messages/count_tokens') },
};

export function hasTranslator({ client, provider }: FormatPair): boolean {
  return provider in TRANSLATORS[client];
}

export function translatorFor({ client, provider }: FormatPair): Translator {
  const translator = TRANSLATORS[client][provider];
  if (!translator) throw new Error(`no translator serves /v1/${client} from a provider of the ${provider} family`);
  return translator;
}
