import { asObject, numberOf, textOf } from '@sallyport/platform/json';
import type { WireFormat } from '../format';
import { answerOptionsOf, requestTexts, withAdditions } from './request';
import { cancelled, eventsOf, responseTexts, toolCallsOf, usageOf } from './response';
import { MessagesStream } from './stream';

const userOf: WireFormat['userOf'] = ({ metadata }) => textOf(asObject(metadata).user_id);

/** Anthropic's Messages API. */
export const MESSAGES: WireFormat = {
  family: 'anthropic',
  requestTexts,
  userOf,
  answerOptionsOf,
  withAdditions,
  isAnswer: ({ content }) => Array.isArray(content),
  responseTexts: (answer, { isJson }) => responseTexts(answer, isJson),
  toolCallsOf,
  usageOf,
  cancelled,
  streaming: {
    readEvent(event, name) {
      event.type ??= name;
      return { events: [event], isLast: event.type === 'message_stop' };
    },
    eventsOf,
    open: (channels, options) => new MessagesStream(channels, options),
  },
};

/** Anthropic's token count. It counts the request as the model would get it, and uses no tokens itself. */
export const TOKEN_COUNT: WireFormat = {
  family: 'anthropic',
  requestTexts,
  userOf,
  answerOptionsOf: () => ({ isStreamed: false, isJson: false }),
  withAdditions: (request, { instructions }) => withAdditions(request, { instructions, maxTokens: null }),
  isAnswer: ({ input_tokens }) => numberOf(input_tokens) !== undefined,
  responseTexts: (answer) => responseTexts(answer),
  usageOf: () => undefined,
  cancelled: () => ({ input_tokens: 0 }),
};
