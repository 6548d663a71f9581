import type { Span } from '@sallyport/detection/text';
import { tokensOf } from '@sallyport/platform/json';

type Expected = 'key' | ':' | 'value' | ',';

/**
 * The outermost JSON objects that stand anywhere in a text, each of them valid. What is around them may be anything,
 * even JSON that breaks off. The work is linear in the text.
 */
export function objectsIn(text: string): string[] {
  const objects: Span[] = [];
  // A brace that was already read as the start of a nested object would give the same result again, so it is skipped.
  const tried = new Uint8Array(text.length);
  for (let at = text.indexOf('{'); at >= 0; at = text.indexOf('{', at + 1)) {
    if (!tried[at]) readObject(text, at, tried, objects);
  }
  let reached = 0;
  return objects
    .sort((a, b) => a.start - b.start)
    .filter(({ end }) => {
      const isOutermost = end > reached;
      reached = Math.max(reached, end);
      return isOutermost;
    })
    .map(({ start, end }) => text.slice(start, end));
}

/** Reads from the brace at `from` for as long as the text is valid JSON, and adds each object that closes. */
function readObject(text: string, from: number, tried: Uint8Array, objects: Span[]): void {
  const open: number[] = [];
  let expected: Expected = 'value';
  let mayClose = false;
  for (const { kind, start, end } of tokensOf(text, from)) {
    const inObject = text[open.at(-1) ?? -1] === '{';
    if (mayClose && kind === (inObject ? '}' : ']')) {
      const opened = open.pop() ?? from;
      if (inObject) objects.push({ start: opened, end });
      if (open.length === 0) return;
      expected = ',';
    } else if (expected === ':' || expected === ',') {
      if (kind !== expected) return;
      expected = expected === ',' && inObject ? 'key' : 'value';
    } else if (expected === 'key') {
      if (kind !== 'string') return;
      expected = ':';
    } else if (kind === '{' || kind === '[') {
      tried[start] = 1;
      open.push(start);
      expected = kind === '{' ? 'key' : 'value';
    } else if (kind === 'string' || kind === 'number' || kind === 'keyword') {
      expected = ',';
    } else {
      return;
    }
    mayClose = expected === ',' || kind === '{' || kind === '[';
  }
}
