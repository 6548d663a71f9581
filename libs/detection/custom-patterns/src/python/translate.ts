import { unicodeBoundaries } from './boundaries';
import { type CharSet, inAnyCase, intersects, NON_ASCII, union } from './char-sets';
import { readsPastDollar } from './facts';
import { type Anchor, type Node, nodesOf } from './syntax';

/**
 * Writes the nodes whose syntax differs between engines, and returns undefined for the rest. `write` writes any node.
 */
type Dialect = (node: Node, write: (node: Node) => string) => string | undefined;

function point(code: number): string {
  return code < 0x80 && /\w/.test(String.fromCharCode(code)) ? String.fromCharCode(code) : `\\u{${code.toString(16)}}`;
}

function setSource(set: CharSet): string {
  if (set.length === 0) return '[^\\u{0}-\\u{10ffff}]';
  return `[${set.map(([first, last]) => (first === last ? point(first) : `${point(first)}-${point(last)}`)).join('')}]`;
}

function sourceIn(dialect: Dialect, root: Node): string {
  const write = (node: Node): string => {
    const own = dialect(node, write);
    if (own !== undefined) return own;
    if (node.kind === 'set') return setSource(node.set);
    if (node.kind === 'boundary') return node.negated ? '\\B' : '\\b';
    if (node.kind === 'repeat')
      return `(?:${write(node.body)}){${node.min},${node.max === Infinity ? '' : node.max}}${node.lazy ? '?' : ''}`;
    if ('items' in node) return `(?:${node.items.map(write).join(node.kind === 'choice' ? '|' : '')})`;
    return 'body' in node ? write(node.body) : '';
  };
  return write(root);
}

/** RE2 has no `$` that stops before a last line feed, so the matcher also tries a text without that line feed. */
const RE2_ANCHORS: Record<Anchor, string> = {
  start: '\\A',
  end: '\\z',
  'end-or-last-newline': '\\z',
  'line-start': '(?m:^)',
  'line-end': '(?m:$)',
};

const JS_ANCHORS: Record<Anchor, string> = {
  start: '^',
  end: '$',
  'end-or-last-newline': '(?=\\n?$)',
  'line-start': '(?<![^\\n])',
  'line-end': '(?![^\\n])',
};

/** Translates a pattern to RE2's syntax. Returns undefined if RE2 cannot express it. */
export function toRe2(root: Node): string | undefined {
  const beyond = [...nodesOf(root)].some(({ kind }) => kind === 'look' || kind === 'atomic' || kind === 'reference');
  if (beyond || readsPastDollar(root) || unicodeBoundaries(root).size > 0) return undefined;
  return sourceIn((node) => (node.kind === 'anchor' ? RE2_ANCHORS[node.at] : undefined), root);
}

/** A small RE2 pattern that matches wherever the real one could. If it finds nothing, the real one need not run. */
export function toGate(root: Node): string {
  const most = 8;
  const anyCase = ignoresCase(root);
  return sourceIn((node, write) => {
    if (node.kind === 'set') {
      const set = anyCase ? inAnyCase(node.set) : node.set;
      return setSource(intersects(set, NON_ASCII) ? union(set, NON_ASCII) : set);
    }
    if (node.kind === 'reference') return '(?s:.*)';
    if (node.kind === 'look' || node.kind === 'boundary' || node.kind === 'anchor') return '';
    if (node.kind !== 'repeat') return undefined;
    // Nested counts multiply, so only the repeat of a single character keeps its count.
    const min = Math.min(node.min, node.body.kind === 'set' ? most : 1);
    return `(?:${write(node.body)}){${min},}`;
  }, root);
}

export function toJavaScript(root: Node): RegExp {
  const unicode = unicodeBoundaries(root);
  const word = '[\\p{L}\\p{N}_]';
  let atomics = 0;
  const source = sourceIn((node, write) => {
    switch (node.kind) {
      case 'anchor':
        return JS_ANCHORS[node.at];
      case 'boundary':
        if (!unicode.has(node)) return undefined;
        return `(?${node.negated ? '!' : ':'}(?<=${word})(?!${word})|(?<!${word})(?=${word}))`;
      case 'group':
        return `(?<g${node.number}>${write(node.body)})`;
      case 'reference':
        return `\\k<g${node.number}>`;
      case 'look':
        return `(?${node.behind ? '<' : ''}${node.negated ? '!' : '='}${write(node.body)})`;
      case 'atomic': {
        // JavaScript has no atomic groups, but a look-ahead is never backtracked into, so it can emulate one.
        const name = `a${(atomics += 1)}`;
        return `(?=(?<${name}>${write(node.body)}))\\k<${name}>`;
      }
      default:
        return undefined;
    }
  }, root);
  return new RegExp(source, ignoresCase(root) ? 'giu' : 'gu');
}

/** JavaScript can ignore the case of a back-reference only by ignoring that of the whole pattern. */
function ignoresCase(root: Node): boolean {
  return [...nodesOf(root)].some((node) => node.kind === 'reference' && node.ignoreCase);
}
