import { StringDecoder } from 'node:string_decoder';
import { createParser } from 'eventsource-parser';
import { asFailure } from './egress';
import { ProviderFailure } from './failure';
import type { Body } from './incoming';

export interface ServerEvent {
  readonly event?: string;
  readonly data: string;
}

/** Yields the server-sent events of each read together. Nothing more is read until they have been dealt with, so a slow reader slows the sender. */
export async function* eventBatches(body: Body, maxEventLength: number): AsyncGenerator<ServerEvent[]> {
  let events: ServerEvent[] = [];
  let isTooLarge = false;
  const decoder = new StringDecoder();
  const parser = createParser({
    maxBufferSize: maxEventLength,
    onEvent: (event) => events.push(event),
    onError: ({ type }) => (isTooLarge ||= type === 'max-buffer-size-exceeded'),
  });
  let isStarted = false;
  let endedInCr = false;
  try {
    for await (const bytes of body) {
      const text: string = isStarted ? decoder.write(bytes) : decoder.write(bytes).replace(/^\ufeff/, '');
      isStarted ||= text !== '';
      // The parser would hold a last CR until it knew whether a line feed follows, and with it a whole event.
      const fresh = endedInCr && text.startsWith('\n') ? text.slice(1) : text;
      parser.feed(fresh.endsWith('\r') ? `${fresh}\n` : fresh);
      if (text) endedInCr = text.endsWith('\r');
      if (isTooLarge)
        throw new ProviderFailure(`the provider sent an event larger than the limit of ${maxEventLength} bytes`);
      if (events.length > 0) yield events;
      events = [];
    }
  } catch (error) {
    throw asFailure(error);
  }
  // Some servers end without the last blank line.
  parser.feed('\n\n');
  if (events.length > 0) yield events;
}

/** Reads a whole answer as UTF-8 text. */
export async function readAll(body: Body, maxBytes: number): Promise<string> {
  return new TextDecoder().decode(await readBytes(body, maxBytes));
}

export async function readBytes(body: Body, maxBytes: number): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of body) {
      if ((size += chunk.length) > maxBytes)
        throw new ProviderFailure(`the provider's answer is larger than the limit of ${maxBytes} bytes`);
      chunks.push(chunk);
    }
  } catch (error) {
    body.destroy();
    throw asFailure(error);
  }
  return Buffer.concat(chunks);
}
