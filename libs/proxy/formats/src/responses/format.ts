import { textOf } from '@sallyport/platform/json';
import type { WireFormat } from '../format';
import { dropAdditions } from './echoes';
import { eventsOf, isLast } from './events';
import { answerOptionsOf, requestTexts, withAdditions } from './request';
import { cancelled, dropTokens, responseTexts, toolCallsOf, usageOf } from './response';
import { ResponsesStream } from './stream';

/** OpenAI's Responses API. */
export const RESPONSES: WireFormat = {
  family: 'openai',
  requestTexts,
  userOf: ({ user }) => textOf(user),
  answerOptionsOf,
  withAdditions,
  isAnswer: ({ output }) => Array.isArray(output),
  dropAdditions,
  dropTokens,
  responseTexts,
  toolCallsOf,
  usageOf,
  cancelled,
  streaming: {
    readEvent(event, name) {
      event.type ??= name;
      return { events: [event], isLast: isLast(event) };
    },
    eventsOf,
    open: (channels, options) => new ResponsesStream(channels, options),
  },
};
