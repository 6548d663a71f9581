import { RequestError } from '@sallyport/contracts/proto';
import type { JsonObject } from '@sallyport/platform/json';
import type { Limits } from '@sallyport/platform/runtime';
import type { Additions, NativeFormat } from '@sallyport/proxy/formats';
import { nameOf, type Target } from './catalog';
import { ProviderFailure } from './failure';
import { type Api, KINDS } from './kinds';
import { type Plan, ProviderCall } from './provider-call';

export interface NativeRequest {
  readonly api: Api;
  readonly format: NativeFormat;
  readonly body: JsonObject;
  /** The client's, that are to be passed on. */
  readonly headers?: Plan['headers'];
}

/** One request that reaches the provider in the format that the client wrote. */
export class NativeCall extends ProviderCall {
  /** Refuses a target that does not speak it. */
  constructor(target: Target, request: NativeRequest, additions: Additions, limits: Limits) {
    requireSpeaker(target, request.api);
    super(target, planOf(target, request, additions), limits);
  }
}

function requireSpeaker(target: Target, api: Api): void {
  const { kind } = target.provider;
  const isAnthropics = api.startsWith('messages');
  if (isAnthropics === (KINDS[kind].speaks === 'anthropic')) return;
  const needed = isAnthropics ? 'a provider of the kind anthropic' : "a provider that speaks OpenAI's API";
  throw new RequestError(
    'invalid',
    `/v1/${api} needs ${needed}, and that of ${nameOf(target)} is of the kind ${kind}`,
    'wrong_provider_kind',
  );
}

function planOf({ model }: Target, { api, format, body, headers }: NativeRequest, additions: Additions): Plan {
  const { streaming } = format;
  const stream: Plan['stream'] = streaming && {
    read(data, name) {
      const event = { ...data, type: data.type ?? name };
      return { events: [event], isLast: format.isLast?.(event) };
    },
    eventsOf: (whole) => streaming.eventsOf(whole, body),
  };
  return {
    api,
    headers,
    body: format.withAdditions({ ...body, model }, additions),
    stream: body.stream ? stream : undefined,
    wholeOf(answer) {
      if (!format.isAnswer(answer)) throw new ProviderFailure(`the provider's answer is not one of /v1/${api}`);
      return answer;
    },
  };
}
