import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { causeOf } from '@sallyport/platform/runtime';
import type { Answer, Caller } from '../support/caller';
import { CARD } from '../support/samples';
import { streamed } from '../support/streamed';

const PAUSE_MS = 300;
/** Far past any deadline, so that a request which hangs is reported as one. */
const HANGS_MS = 90_000;
const TEXT = `Please charge ${CARD} for the order.`;

export interface Call {
  readonly name: string;
  readonly path: string;
  body(): object;
}

export function chatWith(model: string, stream = false): Call {
  const body = { model: `mock/${model}`, stream, messages: [{ role: 'user', content: TEXT }] };
  return { name: stream ? 'stream' : `chat with ${model}`, path: '/v1/chat/completions', body: () => body };
}

/** Between them they need every service that a decision can need. Each holds a card number that must not come back. */
export const DECISIONS: readonly Call[] = [
  chatWith('on'),
  chatWith('on', true),
  { name: 'verify', path: '/api/v1/verify', body: () => ({ prompt: TEXT }) },
  { name: 'redact', path: '/v1/redact', body: () => ({ tool_name: 'lookup', result: TEXT }) },
];

export const CHANGE: Call = { name: 'change', path: '/api/admin/groups', body: () => ({ name: randomUUID() }) };

export interface Attempt {
  readonly call: Call;
  readonly url: string;
  readonly ms: number;
  /** `refused` is a 503 in its family's shape, or an error event in a stream. */
  readonly result: 'answered' | 'refused' | 'wrong' | 'no answer';
  readonly requestId?: string;
  readonly text: string;
}

function resultOf(call: Call, answer: Answer): Attempt['result'] {
  if (answer.status === 503 && answer.body) return 'refused';
  if (answer.status !== (call === CHANGE ? 201 : 200)) return 'wrong';
  if (call.name !== 'stream') return 'answered';
  const { ending, error } = streamed(answer);
  if (ending === '[DONE]') return 'answered';
  return error ? 'refused' : 'wrong';
}

/** A steady load, and all that came of it. */
export class Traffic {
  readonly attempts: Attempt[] = [];
  private readonly lanes: Promise<void>[] = [];
  private isOver = false;

  constructor(private readonly callers: readonly Caller[]) {}

  /** Repeats a call at every gateway until `stop`. */
  repeat(call: Call): void {
    const lane = async (caller: Caller): Promise<void> => {
      do {
        await this.send(caller, call);
        await sleep(PAUSE_MS);
      } while (!this.isOver);
    };
    this.lanes.push(...this.callers.map(lane));
  }

  once(call: Call): Promise<Attempt[]> {
    return Promise.all(this.callers.map((caller) => this.send(caller, call)));
  }

  async stop(): Promise<void> {
    this.isOver = true;
    await Promise.all(this.lanes);
  }

  private async send(caller: Caller, call: Call): Promise<Attempt> {
    const startedAt = performance.now();
    const outcome = await Promise.race([
      caller.post(call.path, call.body()).then(
        (answer) => ({ result: resultOf(call, answer), requestId: answer.requestId, text: answer.text }),
        // `fetch` fails with a TypeError. Any other error is an answer outside its schema.
        (error: Error) =>
          ({ result: error.name === 'TypeError' ? 'no answer' : 'wrong', text: causeOf(error) }) as const,
      ),
      sleep(HANGS_MS, { result: 'wrong', text: 'it hung' } as const, { ref: false }),
    ]);
    const attempt = { ...outcome, call, url: caller.url, ms: performance.now() - startedAt };
    this.attempts.push(attempt);
    return attempt;
  }
}
