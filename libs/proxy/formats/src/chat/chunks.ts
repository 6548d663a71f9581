import { asObject, type JsonObject, numberOf, objectsIn } from '@sallyport/platform/json';

/** A whole completion as a stream would bring it. */
export function chunksOf({ choices, usage, ...head }: JsonObject, withUsage: boolean): JsonObject[] {
  const chunk = (own: JsonObject): JsonObject => ({ ...head, object: 'chat.completion.chunk', ...own });
  const deltas = objectsIn(choices).map(({ message, ...choice }) => {
    const { tool_calls, ...delta } = asObject(message);
    const calls = objectsIn(tool_calls).map((call, index) => ({ index, ...call }));
    return { ...choice, delta: calls.length > 0 ? { ...delta, tool_calls: calls } : delta };
  });
  return [chunk({ choices: deltas }), ...(withUsage && usage ? [chunk({ choices: [], usage })] : [])];
}

/** Follows which choices of a stream have finished. */
export class Progress {
  private readonly finished = new Map<number, boolean>();

  constructor(private readonly expected: number) {}

  note(chunk: JsonObject): void {
    for (const { index, finish_reason } of objectsIn(chunk.choices)) {
      const at = numberOf(index) ?? 0;
      this.finished.set(at, Boolean(this.finished.get(at) || finish_reason));
    }
  }

  /** Every choice that began has finished, so a stream that ends now is whole. */
  get isWhole(): boolean {
    return this.finished.size > 0 && [...this.finished.values()].every(Boolean);
  }

  /** And no other is still to begin. */
  get isOver(): boolean {
    return this.isWhole && this.finished.size >= this.expected;
  }
}
