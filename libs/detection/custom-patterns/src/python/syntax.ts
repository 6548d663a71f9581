import type { CharSet } from './char-sets';

export type Anchor = 'start' | 'end' | 'end-or-last-newline' | 'line-start' | 'line-end';

/** A node of a parsed pattern. The flags have been applied to each node, so no node depends on another. */
export type Node =
  | { readonly kind: 'set'; readonly set: CharSet }
  | { readonly kind: 'sequence' | 'choice'; readonly items: readonly Node[] }
  | { readonly kind: 'repeat'; readonly min: number; readonly max: number; readonly lazy: boolean; readonly body: Node }
  | { readonly kind: 'group'; readonly number: number; readonly body: Node }
  | { readonly kind: 'atomic'; readonly body: Node }
  | { readonly kind: 'look'; readonly behind: boolean; readonly negated: boolean; readonly body: Node }
  | { readonly kind: 'anchor'; readonly at: Anchor }
  | { readonly kind: 'boundary'; readonly negated: boolean; readonly ascii: boolean }
  | { readonly kind: 'reference'; readonly number: number; readonly ignoreCase: boolean };

export function* nodesOf(node: Node): Generator<Node> {
  yield node;
  if ('body' in node) yield* nodesOf(node.body);
  if ('items' in node) for (const item of node.items) yield* nodesOf(item);
}

/** Says what is wrong with a pattern, and where. */
export class PatternError extends Error {
  override readonly name = 'PatternError';
}

/** A reading position in a pattern's source. */
export class Cursor {
  at = 0;

  constructor(private readonly source: string) {}

  get isAtEnd(): boolean {
    return this.at >= this.source.length;
  }

  sees(text: string): boolean {
    return this.source.startsWith(text, this.at);
  }

  eat(text: string): boolean {
    const found = this.sees(text);
    if (found) this.at += text.length;
    return found;
  }

  /** Consumes a match at the cursor, if there is one. `pattern` must start with `^`. */
  match(pattern: RegExp): RegExpExecArray | null {
    const found = pattern.exec(this.source.slice(this.at));
    this.at += found?.[0].length ?? 0;
    return found;
  }

  next(): string {
    return this.match(/^[^]/u)?.[0] ?? this.fail('unexpected end');
  }

  fail(problem: string, at = this.at): never {
    throw new PatternError(`${problem} at position ${at}`);
  }
}
