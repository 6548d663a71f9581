/**
 * A step over a request's or an answer's body. Its input and its output are plain data, so it can run on any thread.
 * `body.worker.ts` must list it.
 */
export interface BodyTask<Input, Output> {
  readonly name: string;
  readonly run: (input: Input) => Output;
}

export function bodyTask<Input, Output>(name: string, run: (input: Input) => Output): BodyTask<Input, Output> {
  return { name, run };
}

/** What a worker is sent. */
export interface BodyJob {
  readonly name: string;
  readonly input: unknown;
}
