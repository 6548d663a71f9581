import { eventBatches } from '../events';
import type { Upstream } from '../upstream';

/** Any server with OpenAI's API, such as vLLM or Ollama. It may need no key. */
export const OPENAI_COMPATIBLE: Upstream = {
  speaks: 'openai',
  budgetField: 'max_tokens',
  pathOf: (basePath, api) => `${basePath}/${api}`,
  sign: ({ headers }, { key }) => Promise.resolve(key ? { authorization: `Bearer ${key}`, ...headers } : headers),
  decodeStream: eventBatches,
};

export const OPENAI: Upstream = {
  ...OPENAI_COMPATIBLE,
  defaultBaseUrl: 'https://api.openai.com/v1',
  budgetField: 'max_completion_tokens',
};
