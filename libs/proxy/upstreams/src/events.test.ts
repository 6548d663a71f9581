import { Readable } from 'node:stream';
import fc from 'fast-check';
import { eventBatches, readAll } from './events';

/** Each piece is one read. */
const bodyOf = (...pieces) => Readable.from(pieces.map((piece) => Buffer.from(piece)));

async function eventsOf(body, limit = 10_000) {
  const events = [];
  for await (const batch of eventBatches(body, limit)) events.push(...batch);
  return events.map(({ event, data }) => ({ event, data }));
}

const event = fc.record({
  event: fc.constantFrom(undefined, 'ping', 'message_delta'),
  lines: fc.array(fc.string({ unit: fc.constantFrom('a', ':', 'é', '😀', '{'), minLength: 1, maxLength: 3 }), {
    minLength: 1,
    maxLength: 2,
  }),
  space: fc.constantFrom('', ' '),
  noise: fc.subarray([': comment', 'id: 7', 'retry: 5']),
});

describe('server-sent events', () => {
  it('are the same for any legal framing, cut at any byte', async () => {
    const framing = [fc.constantFrom('\n', '\r\n', '\r'), fc.constantFrom('', '\ufeff')];
    await fc.assert(
      fc.asyncProperty(fc.array(event, { minLength: 1, maxLength: 3 }), ...framing, async (events, end, mark) => {
        const lines = events.flatMap(({ event, lines, space, noise }) => [
          ...noise,
          ...(event ? [`event:${space}${event}`] : []),
          ...lines.map((line) => `data:${space}${line}`),
          '',
        ]);
        const bytes = Buffer.from(mark + lines.map((line) => line + end).join(''));
        const cuts = Array.from(bytes, (_, at) => [bytes.subarray(0, at), bytes.subarray(at)]);
        for (const pieces of [...cuts, Array.from(bytes, (byte) => [byte])])
          expect(await eventsOf(bodyOf(...pieces))).toEqual(
            events.map(({ event, lines }) => ({ event, data: lines.join('\n') })),
          );
      }),
      { numRuns: 30 },
    );
  });

  it('are given as soon as they end, also in a bare CR', async () => {
    const body = new Readable({ read: () => undefined });
    body.push('data: a\r\r');
    expect((await eventBatches(body, 100).next()).value).toMatchObject([{ data: 'a' }]);
  });

  it('include a last one that has no blank line', async () => {
    expect(await eventsOf(bodyOf('data: a\n\ndata: [DONE]'))).toEqual([{ data: 'a' }, { data: '[DONE]' }]);
  });

  it('may not grow past the limit', async () => {
    await expect(eventsOf(bodyOf('data: ', 'a'.repeat(200)), 100)).rejects.toThrow('limit of 100 bytes');
  });
});

describe('a whole answer', () => {
  it('is read without its byte order mark, up to the limit', async () => {
    expect(await readAll(bodyOf('\ufeff{', '}'), 5)).toBe('{}');
    await expect(readAll(bodyOf('abc', 'def'), 5)).rejects.toThrow('limit of 5 bytes');
  });
});
