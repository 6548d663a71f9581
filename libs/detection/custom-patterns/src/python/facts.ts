import { type CharSet, intersects, SPACE } from './char-sets';
import { type Node, nodesOf } from './syntax';

/** The most code points that a match can read, including those read by its look-aheads. */
export function longestMatch(node: Node): number {
  if (node.kind === 'set') return 1;
  if (node.kind === 'reference') return Infinity;
  if (node.kind === 'repeat') return node.max === 0 ? 0 : node.max * longestMatch(node.body) || 0;
  if (node.kind === 'choice') return Math.max(...node.items.map(longestMatch));
  if (node.kind === 'sequence') return node.items.reduce((sum, item) => sum + longestMatch(item), 0);
  return 'body' in node ? longestMatch(node.body) : 0;
}

export function readsWhiteSpace(root: Node): boolean {
  return [...nodesOf(root)].some((node) => node.kind === 'set' && intersects(node.set, SPACE));
}

/** Whether a line feed may be read after a `$`, as in `a$\n`. */
export function readsPastDollar(root: Node): boolean {
  const hasDollar = (node: Node): boolean => [...nodesOf(node)].some(isDollar);
  return [...nodesOf(root)].some((node) => {
    const at = node.kind === 'sequence' ? node.items.findIndex(hasDollar) : -1;
    return at >= 0 && 'items' in node && node.items.slice(at + 1).some(readsWhiteSpace);
  });
}

export function isDollar(node: Node): boolean {
  return node.kind === 'anchor' && node.at === 'end-or-last-newline';
}

/** The number of character ranges in the translated pattern. `\w` alone has several hundred. */
export function writtenSize(root: Node): number {
  return [...nodesOf(root)].reduce((sum, node) => sum + (node.kind === 'set' ? node.set.length : 0), 0);
}

/** The sum of `weigh` over a pattern's character sets, after counted repeats are expanded as RE2 expands them. */
export function unrolledSize(node: Node, weigh: (set: CharSet) => number): number {
  if (node.kind === 'set') return weigh(node.set);
  if ('items' in node) return node.items.reduce((sum, item) => sum + unrolledSize(item, weigh), 0);
  const copies = node.kind === 'repeat' ? (node.max === Infinity ? node.min : node.max) : 1;
  return 'body' in node ? Math.max(1, copies) * unrolledSize(node.body, weigh) : 0;
}
