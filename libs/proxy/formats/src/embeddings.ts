import { isExactNumber, textOf } from '@sallyport/platform/json';
import { usageOf } from './chat/response';
import { Collector } from './collector';
import type { WireFormat } from './format';
import { Place } from './place';

const SETTINGS = new Set(['encoding_format', 'user']);
const BOOKKEEPING = new Set(['id', 'model', 'usage', 'embedding']);

function isTokenIds(input: unknown): boolean {
  if (Array.isArray(input)) return input.some(isTokenIds);
  return typeof input === 'number' || isExactNumber(input);
}

/** OpenAI's embeddings. Each input counts as a user's text. Vectors are not inspected. */
export const EMBEDDINGS: WireFormat = {
  family: 'openai',
  requestTexts(request) {
    const texts = new Collector();
    if (isTokenIds(request.input)) texts.skip('input', 'token ids');
    texts.request(request, (key) => (SETTINGS.has(key) ? 'system' : 'user'));
    return texts;
  },
  responseTexts(response) {
    const texts = new Collector();
    texts.members(response, Place.ROOT, { source: 'assistant', special: (_, key) => BOOKKEEPING.has(key) });
    return texts;
  },
  userOf: ({ user }) => textOf(user),
  answerOptionsOf: () => ({ isStreamed: false, isJson: false }),
  usageOf,
  cancelled: (_, model) => ({ object: 'list', model, data: [], usage: { prompt_tokens: 0, total_tokens: 0 } }),
  withAdditions: (request) => ({ ...request }),
  isAnswer: ({ data }) => Array.isArray(data),
};
