import { asObject, type JsonObject } from '@sallyport/platform/json';
import type { Limits } from '@sallyport/platform/runtime';
import {
  type Additions,
  AnthropicStream,
  breaksSchema,
  chunksOf,
  fromAnthropicMessage,
  knownFields,
  toAnthropicRequest,
  withAdditions,
} from '@sallyport/proxy/formats';
import type { Target } from './catalog';
import { ProviderFailure } from './failure';
import { KINDS } from './kinds';
import { type EventReader, type Plan, ProviderCall } from './provider-call';

/** One chat request. Whatever the provider speaks, its answer comes in the chat format. */
export class ChatCall extends ProviderCall {
  /** Refuses a request that the target's format cannot carry. */
  constructor(target: Target, request: JsonObject, additions: Additions, limits: Limits) {
    super(target, planOf(target, request, additions), limits);
  }
}

function planOf({ provider, model }: Target, request: JsonObject, additions: Additions): Plan {
  const { speaks, budgetField } = KINDS[provider.kind];
  const chat = withAdditions({ ...knownFields(request, provider.extra_fields), model }, { ...additions, budgetField });
  const translates = speaks === 'anthropic';
  const hidesUsage = !asObject(request.stream_options).include_usage;
  const stream: Plan['stream'] = {
    read: translates ? translatingReader() : (chunk, name) => ({ events: name === 'ping' ? [] : [chunk] }),
    eventsOf: (completion) => chunksOf(completion, true),
    hidesUsage: { streamed: hidesUsage && translates, whole: hidesUsage },
  };
  return {
    api: translates ? 'messages' : 'chat/completions',
    body: translates ? toAnthropicRequest(chat, provider.extra_fields) : chat,
    stream: request.stream ? stream : undefined,
    wholeOf(answer) {
      if (translates) requireSchema(answer);
      if (!Array.isArray(translates ? answer.content : answer.choices))
        throw new ProviderFailure("the provider's answer is not a completion");
      return translates ? fromAnthropicMessage(answer) : answer;
    },
  };
}

function translatingReader(): EventReader {
  const translator = new AnthropicStream();
  return (event) => {
    requireSchema(event);
    return { events: translator.chunksOf(event), isLast: event.type === 'message_stop' };
  };
}

function requireSchema(answer: JsonObject): void {
  if (breaksSchema(answer))
    throw new ProviderFailure("the model's output does not match the schema that was asked for");
}
