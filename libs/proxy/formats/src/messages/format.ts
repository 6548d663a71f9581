import { numberOf } from '@sallyport/platform/json';
import type { NativeFormat } from '../format';
import { requestTexts, wantsJson, withAdditions } from './request';
import { cancelled, eventsOf, responseTexts, toolCallsOf, usageOf } from './response';
import { MessagesStream } from './stream';

/** Anthropic's Messages API. */
export const MESSAGES: NativeFormat = {
  requestTexts,
  responseTexts: (response, request) => responseTexts(response, wantsJson(request)),
  toolCallsOf,
  usageOf,
  cancelled,
  withAdditions,
  isAnswer: ({ content }) => Array.isArray(content),
  isLast: ({ type }) => type === 'message_stop',
  streaming: { eventsOf, open: (guard, options) => new MessagesStream(guard, options) },
};

/** It counts the request as the model would get it. Nothing is used up, so there is no usage. */
export const TOKEN_COUNT: NativeFormat = {
  requestTexts,
  responseTexts: (response) => responseTexts(response),
  usageOf: () => undefined,
  cancelled: () => ({ input_tokens: 0 }),
  withAdditions: (request, { instructions }) => withAdditions(request, { instructions, maxTokens: null }),
  isAnswer: ({ input_tokens }) => numberOf(input_tokens) !== undefined,
};
