import {
  ANTHROPIC_HEADERS,
  anthropicMessages,
  chatCompletions,
  countTokens,
  embeddings,
  type ProxyRequest,
  responses,
  type Route,
} from '@sallyport/contracts/http-api';
import type { Api } from '@sallyport/proxy/formats';

/** All that sets one of the proxy's routes apart from the others, besides its format. */
export interface ProxyEndpoint {
  readonly route: Route<ProxyRequest>;
  readonly api: Api;
  /** The `action` of its audit records. */
  readonly action: string;
  /** The client's headers that are passed on to the provider. */
  readonly passedHeaders?: readonly string[];
}

const passedHeaders = Object.keys(ANTHROPIC_HEADERS);

export const PROXY_ENDPOINTS: readonly ProxyEndpoint[] = [
  { route: chatCompletions, api: 'chat/completions', action: 'chat_completion' },
  { route: responses, api: 'responses', action: 'responses' },
  { route: embeddings, api: 'embeddings', action: 'embeddings' },
  { route: anthropicMessages, api: 'messages', action: 'messages', passedHeaders },
  { route: countTokens, api: 'messages/count_tokens', action: 'messages', passedHeaders },
];
