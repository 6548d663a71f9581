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
import { asObject, type JsonObject, textOf } from '@sallyport/platform/json';
import type { Limits } from '@sallyport/platform/runtime';
import {
  type Additions,
  CHAT,
  EMBEDDINGS,
  knownFields,
  MESSAGES,
  type NativeFormat,
  RESPONSES,
  TOKEN_COUNT,
  type WireFormat,
} from '@sallyport/proxy/formats';
import {
  type Api,
  type Catalog,
  ChatCall,
  NativeCall,
  type ProviderCall,
  type Target,
} from '@sallyport/proxy/upstreams';
import type { Exchange } from '../exchange';
import { ANTHROPIC_EVENTS, CHAT_EVENTS, type Framing, RESPONSES_EVENTS } from './framing';
import { withUsableModels } from './nested-models';

/** All that sets one of the proxy's routes apart from the others. */
export interface ProxyEndpoint {
  readonly route: Route<ProxyRequest>;
  /** The `action` of its records. */
  readonly action: string;
  readonly format: WireFormat;
  /** If it streams. */
  readonly framing?: Framing;
  /** The part of a body that may reach a provider. By default, all. */
  kept?(body: JsonObject, catalog: Catalog): JsonObject;
  /** The caller's label for its own user. */
  userOf(request: JsonObject): string | undefined;
  /** Refuses a request that the target cannot take. */
  call(exchange: Exchange, target: Target, request: JsonObject, additions: Additions, limits: Limits): ProviderCall;
}

function native(
  api: Api,
  format: NativeFormat,
  passed: readonly string[] = [],
): Pick<ProxyEndpoint, 'format' | 'call'> {
  return {
    format,
    call(exchange, target, request, additions, limits) {
      const body = withUsableModels(request, target, exchange.principal.org);
      const headers: Record<string, string> = {};
      for (const name of passed) {
        const value = exchange.header(name);
        if (value) headers[name] = value;
      }
      return new NativeCall(target, { api, format, body, headers }, additions, limits);
    },
  };
}

const openAi = { userOf: ({ user }: JsonObject) => textOf(user) };
const anthropic = { action: 'messages', userOf: ({ metadata }: JsonObject) => textOf(asObject(metadata).user_id) };
const PASSED = Object.keys(ANTHROPIC_HEADERS);

export const PROXY_ENDPOINTS: readonly ProxyEndpoint[] = [
  {
    ...openAi,
    route: chatCompletions,
    action: 'chat_completion',
    format: CHAT,
    framing: CHAT_EVENTS,
    kept: (body, { extraFields }) => knownFields(body, extraFields),
    call: (_, ...rest) => new ChatCall(...rest),
  },
  { ...openAi, route: responses, action: 'responses', framing: RESPONSES_EVENTS, ...native('responses', RESPONSES) },
  { ...openAi, route: embeddings, action: 'embeddings', ...native('embeddings', EMBEDDINGS) },
  { ...anthropic, route: anthropicMessages, framing: ANTHROPIC_EVENTS, ...native('messages', MESSAGES, PASSED) },
  { ...anthropic, route: countTokens, ...native('messages/count_tokens', TOKEN_COUNT, PASSED) },
];
