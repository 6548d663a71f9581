import type { JsonObject } from '@sallyport/platform/json';
import { MESSAGES } from '@sallyport/proxy/formats';
import { passthrough } from '../passthrough';
import { InvalidAnswer, type Translator } from '../translator';
import { toAnthropicRequest } from './request';
import { breaksSchema, fromAnthropicMessage } from './response';
import { AnthropicStream } from './stream';

const chat = passthrough('chat/completions');

/** Serves OpenAI's chat completions from a provider that speaks Anthropic's Messages API. */
export const CHAT_TO_MESSAGES: Translator = {
  api: 'messages',
  request: (request, settings) => toAnthropicRequest(chat.request(request, settings), settings.extraFields),
  answer(answer) {
    requireSchema(answer);
    if (!MESSAGES.isAnswer(answer)) throw new InvalidAnswer("the provider's answer is not a completion");
    return fromAnthropicMessage(answer);
  },
  openStream() {
    const stream = new AnthropicStream();
    return (event) => {
      requireSchema(event);
      return { events: stream.chunksOf(event), isLast: event.type === 'message_stop' };
    };
  },
  alwaysReportsUsage: true,
};

function requireSchema(answer: JsonObject): void {
  if (breaksSchema(answer)) throw new InvalidAnswer("the model's output does not match the schema that was asked for");
}
