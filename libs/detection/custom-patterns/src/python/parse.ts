import { ANYTHING, complement, setOf } from './char-sets';
import { parseCharacter, parseClass } from './parse-sets';
import { Cursor, type Node } from './syntax';

const MAX_DEPTH = 100;
const MAX_COUNT = 100_000;

/** Reads a pattern in the syntax of Python's `re`. Throws a `PatternError`. */
export function parsePattern(source: string): Node {
  return new Parser(new Cursor(source)).pattern();
}

class Parser {
  private readonly names = new Map<string, number>();
  private readonly closed = new Set<number>();
  private groups = 0;
  private depth = 0;

  constructor(private readonly cursor: Cursor) {}

  pattern(): Node {
    const { cursor } = this;
    let flags = '';
    for (let found; (found = cursor.match(/^\(\?([aimsux]+)\)/));) flags += found[1];
    const node = this.choice(flags);
    if (!cursor.isAtEnd) cursor.fail('unbalanced parenthesis');
    return node;
  }

  private choice(flags: string): Node {
    const items = [this.sequence(flags)];
    while (this.cursor.eat('|')) items.push(this.sequence(flags));
    return { kind: 'choice', items };
  }

  private sequence(flags: string): Node {
    const { cursor } = this;
    const items: Node[] = [];
    for (
      this.skipComments(flags);
      !cursor.isAtEnd && !cursor.sees('|') && !cursor.sees(')');
      this.skipComments(flags)
    ) {
      const at = cursor.at;
      if (this.counts()) cursor.fail('nothing to repeat', at);
      items.push(this.repeated(this.atom(flags), flags));
    }
    return { kind: 'sequence', items };
  }

  private skipComments(flags: string): void {
    this.cursor.match(flags.includes('x') ? /^(?:[ \t-\r]|#[^\n]*|\(\?#[^)]*\))*/ : /^(?:\(\?#[^)]*\))*/);
  }

  private counts(): [min: number, max: number] | undefined {
    const [text, low, comma, high] = this.cursor.match(/^(?:[*+?]|\{(?!\})(\d*)(,?)(\d*)\})/) ?? [];
    if (text === undefined) return undefined;
    if (low === undefined) return [text === '+' ? 1 : 0, text === '?' ? 1 : Infinity];
    const [min, max] = [Number(low), comma ? Number(high || Infinity) : Number(low)];
    if (min > max) this.cursor.fail('min repeat greater than max repeat');
    if (min > MAX_COUNT || (max > MAX_COUNT && max !== Infinity))
      this.cursor.fail('the repetition number is too large');
    return [min, max];
  }

  private repeated(body: Node, flags: string): Node {
    const { cursor } = this;
    this.skipComments(flags);
    const at = cursor.at;
    const counts = this.counts();
    if (!counts) return body;
    if (body.kind === 'anchor' || body.kind === 'boundary') cursor.fail('nothing to repeat', at);
    const lazy = cursor.eat('?');
    const repeat: Node = { kind: 'repeat', min: counts[0], max: counts[1], lazy, body };
    return !lazy && cursor.eat('+') ? { kind: 'atomic', body: repeat } : repeat;
  }

  private atom(flags: string): Node {
    const { cursor } = this;
    const lines = flags.includes('m');
    if (cursor.eat('(')) return this.group(flags);
    if (cursor.eat('[')) return { kind: 'set', set: parseClass(cursor, flags) };
    if (cursor.eat('.')) return { kind: 'set', set: flags.includes('s') ? ANYTHING : complement(setOf('\n')) };
    if (cursor.eat('^')) return { kind: 'anchor', at: lines ? 'line-start' : 'start' };
    if (cursor.eat('$')) return { kind: 'anchor', at: lines ? 'line-end' : 'end-or-last-newline' };
    if (cursor.eat('\\A')) return { kind: 'anchor', at: 'start' };
    if (cursor.match(/^\\[Zz]/)) return { kind: 'anchor', at: 'end' };
    const [boundary] = cursor.match(/^\\[bB]/) ?? [];
    if (boundary) return { kind: 'boundary', negated: boundary === '\\B', ascii: flags.includes('a') };
    // Three octal digits are a character, not a back-reference.
    const [, number] = cursor.match(/^\\(?![0-7]{3})([1-9]\d?)/) ?? [];
    return number ? this.reference(Number(number), flags) : { kind: 'set', set: parseCharacter(cursor, flags) };
  }

  private reference(number: number | undefined, flags: string): Node {
    if (number === undefined || !this.closed.has(number))
      this.cursor.fail('a reference to a group that is unknown or still open');
    return { kind: 'reference', number, ignoreCase: flags.includes('i') };
  }

  /** Parses a group, starting after its `(`. */
  private group(flags: string): Node {
    const { cursor } = this;
    const start = cursor.at - 1;
    const body = (inner = flags): Node => {
      if (++this.depth > MAX_DEPTH) cursor.fail('groups are nested too deeply', start);
      const node = this.choice(inner);
      this.depth -= 1;
      return cursor.eat(')') ? node : cursor.fail('missing ), unterminated subpattern', start);
    };

    const [, name] = cursor.match(/^\?P?<([\p{L}_][\p{L}\p{N}_]*)>/u) ?? [];
    if (name !== undefined || !cursor.eat('?')) {
      const number = ++this.groups;
      if (name !== undefined && this.names.has(name)) cursor.fail(`a second group named ${name}`, start);
      if (name !== undefined) this.names.set(name, number);
      const node: Node = { kind: 'group', number, body: body() };
      this.closed.add(number);
      return node;
    }
    const [, referred] = cursor.match(/^P=([^)]*)\)/) ?? [];
    if (referred !== undefined) return this.reference(this.names.get(referred), flags);
    const [look] = cursor.match(/^<?[=!]/) ?? [];
    if (look) return { kind: 'look', behind: look.startsWith('<'), negated: look.endsWith('!'), body: body() };
    if (cursor.eat('>')) return { kind: 'atomic', body: body() };
    const [scoped, on = '', off = ''] = cursor.match(/^([aimsux]*)(?:-([imsx]+))?:/) ?? [];
    if (scoped)
      return body(
        Array.from(flags + on)
          .filter((flag) => !off.includes(flag))
          .join(''),
      );
    if (cursor.sees('(')) cursor.fail('conditional groups are not supported', start);
    return cursor.fail(
      cursor.match(/^[aimsux]+\)/) ? 'global flags not at the start of the expression' : 'unknown extension',
      start,
    );
  }
}
