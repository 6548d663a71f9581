import { CHAT } from './chat/format';
import { EMBEDDINGS } from './embeddings';
import type { Api, WireFormat } from './format';
import { MESSAGES, TOKEN_COUNT } from './messages/format';
import { RESPONSES } from './responses/format';

export const FORMATS: Readonly<Record<Api, WireFormat>> = {
  'chat/completions': CHAT,
  responses: RESPONSES,
  embeddings: EMBEDDINGS,
  messages: MESSAGES,
  'messages/count_tokens': TOKEN_COUNT,
};
