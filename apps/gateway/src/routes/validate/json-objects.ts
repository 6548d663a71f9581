import type { Span } from '@sallyport/detection/text';

const SPACE = /[ \t\n\r]*/y;
const LITERAL = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;

type Expected = 'key' | ':' | 'value' | ',';

/**
 * The outermost JSON objects that stand anywhere in a text, each of them valid. What is around them may be anything,
 * even JSON that breaks off. The work is linear in the text.
 */
export function objectsIn(text: string): string[] {
  const objects: Span[] = [];
  // A brace that one reading took as an object's would fare the same in a reading of its own.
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

/** Reads for as long as the text is JSON, and adds each object that closes. */
function readObject(text: string, start: number, tried: Uint8Array, objects: Span[]): void {
  const open: number[] = [];
  let expected: Expected = 'value';
  let mayClose = false;
  let at = start;
  do {
    at = endOf(SPACE, text, at);
    const character = text[at];
    const inObject = text[open.at(-1) ?? -1] === '{';
    const closes: boolean = mayClose && character === (inObject ? '}' : ']');
    if (closes) {
      const opened = open.pop() ?? start;
      if (inObject) objects.push({ start: opened, end: at + 1 });
      [expected, at] = [',', at + 1];
    } else if (expected === ':' || expected === ',') {
      if (character !== expected) return;
      [expected, at] = [expected === ',' && inObject ? 'key' : 'value', at + 1];
    } else if (character === '"') {
      [expected, at] = [expected === 'key' ? ':' : ',', afterString(text, at)];
    } else if (expected === 'key') {
      return;
    } else if (character === '{' || character === '[') {
      tried[at] = 1;
      open.push(at);
      [expected, at] = [character === '{' ? 'key' : 'value', at + 1];
    } else {
      [expected, at] = [',', endOf(LITERAL, text, at)];
    }
    mayClose = expected === ',' || character === '{' || character === '[';
  } while (open.length > 0 && at >= 0);
}

/** -1 if no valid string opens at `quote`. */
function afterString(text: string, quote: number): number {
  for (let at = quote + 1; text.charCodeAt(at) >= 0x20; at = text[at] === '\\' ? endOf(ESCAPE, text, at) : at + 1) {
    if (text[at] === '"') return at + 1;
  }
  return -1;
}

/** -1 if the pattern does not match at `at`. */
function endOf(pattern: RegExp, text: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : -1;
}
