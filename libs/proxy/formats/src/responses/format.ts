import type { NativeFormat } from '../format';
import { eventsOf, isLast } from './events';
import { requestTexts, withAdditions } from './request';
import { cancelled, dropTokens, responseTexts, toolCallsOf, usageOf } from './response';
import { ResponsesStream } from './stream';

/** OpenAI's Responses API. */
export const RESPONSES: NativeFormat = {
  requestTexts,
  responseTexts,
  dropTokens,
  toolCallsOf,
  usageOf,
  cancelled,
  withAdditions,
  isAnswer: ({ output }) => Array.isArray(output),
  isLast,
  streaming: { eventsOf, open: (guard, options) => new ResponsesStream(guard, options) },
};
