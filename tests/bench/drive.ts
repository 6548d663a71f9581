// The load generator. It shares the cores with what it measures, so it uses undici's lowest level.
import { setTimeout as sleep } from 'node:timers/promises';
import { Pool } from 'undici';

export interface Endpoint {
  readonly url: string;
  readonly headers: Record<string, string>;
}

export interface Traffic {
  readonly path: string;
  /** The JSON body of the request with this number. */
  bodyOf(index: number): string | Buffer;
  isRight(index: number, answer: string, status: number, requestId: string): boolean;
}

export interface Pace {
  readonly connections: number;
  /** Requests a second, sent whether or not the earlier ones are answered. Without it, each connection keeps one in flight. */
  readonly rate?: number;
  /** It ends after so many seconds or requests, or once `until` says so, but sends at least one. */
  readonly seconds?: number;
  readonly requests?: number;
  readonly until?: () => boolean;
  readonly signal: AbortSignal;
}

export interface Driven {
  /** Of each request, in milliseconds. */
  readonly times: number[];
  /** The last answer's. */
  readonly requestId: string;
}

interface Reply {
  readonly status: number;
  readonly requestId: string;
  readonly parts: Buffer[];
}

const excerpt = (answer: string): string => answer.slice(-400).replace(/\s+/g, ' ');

function post(pool: Pool, path: string, headers: Endpoint['headers'], body: string | Buffer): Promise<Reply> {
  return new Promise((resolve, reject) => {
    const reply = { status: 0, requestId: '', parts: [] as Buffer[] };
    pool.dispatch(
      { method: 'POST', path, headers, body },
      {
        // Its presence tells undici which interface this is.
        onRequestStart: () => undefined,
        onResponseStart(_, status, received) {
          reply.status = status;
          reply.requestId = String(received['x-request-id']);
        },
        onResponseData: (_, part) => void reply.parts.push(part),
        onResponseEnd: () => resolve(reply),
        onResponseError: (_, error) => reject(error),
      },
    );
  });
}

/** Sends the requests numbered from `first` on. Rejects at the first wrong answer. */
export async function drive(endpoint: Endpoint, traffic: Traffic, pace: Pace, first = 0): Promise<Driven> {
  const { connections, rate, seconds = Infinity, requests = Infinity, until, signal } = pace;
  const pool = new Pool(endpoint.url, { connections });
  const headers = { ...endpoint.headers, 'content-type': 'application/json' };
  const startedAt = performance.now();
  const times: number[] = [];
  let [sent, requestId, hasFailed] = [0, '', false];

  const goesOn = (): boolean =>
    sent === 0 || (!hasFailed && sent < requests && performance.now() < startedAt + seconds * 1000 && !until?.());
  const sendOne = async (): Promise<void> => {
    signal.throwIfAborted();
    const index = first + sent++;
    const [body, sentAt] = [traffic.bodyOf(index), performance.now()];
    const reply = await post(pool, traffic.path, headers, body);
    times.push(performance.now() - sentAt);
    requestId = reply.requestId;
    const answer = Buffer.concat(reply.parts).toString();
    if (!traffic.isRight(index, answer, reply.status, requestId))
      throw new Error(`a wrong answer to request ${index}, with status ${reply.status}: ${excerpt(answer)}`);
  };
  const keepSending = async (): Promise<void> => {
    while (goesOn()) await sendOne();
  };
  const sendOnTime = async (perSecond: number): Promise<void> => {
    const answers: Promise<void>[] = [];
    while (goesOn()) {
      const answer = sendOne();
      answer.catch(() => (hasFailed = true));
      answers.push(answer);
      const untilNext = startedAt + (answers.length * 1000) / perSecond - performance.now();
      // A timer takes a millisecond at least, so requests that are already due go out together.
      if (untilNext > 0) await sleep(untilNext);
    }
    await Promise.all(answers);
  };

  try {
    await (rate ? sendOnTime(rate) : Promise.all(Array.from({ length: connections }, keepSending)));
  } finally {
    hasFailed = true;
    await pool.destroy();
  }
  return { times, requestId };
}
