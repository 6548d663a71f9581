import type { ProxyFamily } from '@sallyport/contracts/http-api';
import { asObject, type JsonObject, numberOf, stringifyExact, textOf } from '@sallyport/platform/json';
import { type Api, FORMATS, type Streaming } from '@sallyport/proxy/formats';
import type { OutgoingEvent } from '../../http/event-stream';
import { Block } from '../blocks';
import { errorAnswer } from '../errors';

/** The first and the latest event that the client has had. */
export interface Sent {
  first?: JsonObject;
  latest?: JsonObject;
}

/** How one API writes a stream. */
export interface Framing {
  eventOf(data: JsonObject): OutgoingEvent;
  /** These events follow the answer's own. */
  readonly ending: readonly OutgoingEvent[];
  /** Returns the end of a stream that did not finish. Its last event carries `error`, which the official SDKs raise. */
  failure(error: unknown, requestId: string, sent: Sent): OutgoingEvent[];
}

function bodyOf(family: ProxyFamily, error: unknown, requestId: string): JsonObject {
  const body = asObject(errorAnswer(family, error, requestId).body);
  if (!(error instanceof Block)) return body;
  return {
    ...body,
    request_id: requestId,
    rule_id: error.details.ruleId ?? null,
    error: { ...asObject(body.error), code: 'output_blocked', param: null },
  };
}

function named(data: JsonObject): OutgoingEvent {
  return { event: /^[\w.:-]{1,200}$/.exec(textOf(data.type) ?? '')?.[0], data: stringifyExact(data) };
}

const CHAT_EVENTS: Framing = {
  eventOf: (chunk) => ({ data: stringifyExact(chunk) }),
  ending: [{ data: '[DONE]' }],
  failure(error, requestId) {
    const body = bodyOf('openai', error, requestId);
    if (!(error instanceof Block)) return [{ event: 'error', data: JSON.stringify(body) }];
    return [{ event: 'output_blocked', data: JSON.stringify({ ...body, message: error.message }) }];
  },
};

const RESPONSES_EVENTS: Framing = {
  eventOf: named,
  ending: [],
  // Codex heeds only `response.failed`, and asks again unless its code says that the fault is the request's.
  failure(error, requestId, { first, latest }) {
    const body = bodyOf('openai', error, requestId);
    const told = asObject(body.error);
    const response = { id: `resp_${requestId}`, object: 'response', ...asObject(first?.response), output: [] };
    const cause = { code: error instanceof Block ? 'invalid_prompt' : 'server_error', message: told.message };
    const next = (numberOf(latest?.sequence_number) ?? -1) + 1;
    return [
      ...(first ? [] : [{ type: 'response.created', response: { ...response, status: 'in_progress' } }]),
      { type: 'response.failed', response: { ...response, status: 'failed', error: cause } },
      { ...told, ...body, type: 'error' },
    ].map((event, index) => named({ ...event, sequence_number: next + index }));
  },
};

const ANTHROPIC_EVENTS: Framing = {
  eventOf: named,
  ending: [],
  failure: (error, requestId) => [named(bodyOf('anthropic', error, requestId))],
};

const FRAMINGS: Partial<Record<Api, Framing>> = {
  'chat/completions': CHAT_EVENTS,
  responses: RESPONSES_EVENTS,
  messages: ANTHROPIC_EVENTS,
};

/** Returns how an API's streams are read and written. The API must be one that streams. */
export function streamingOf(api: Api): { streaming: Streaming; framing: Framing } {
  const [{ streaming }, framing] = [FORMATS[api], FRAMINGS[api]];
  if (!streaming || !framing) throw new Error(`/v1/${api} does not stream`);
  return { streaming, framing };
}
