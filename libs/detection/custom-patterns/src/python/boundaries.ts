import { complement, intersects, setOf, union } from './char-sets';
import { type Node, nodesOf } from './syntax';

/**
 * The non-ASCII characters, except those that ignoring case adds to ASCII letters: the Turkish i's, the long s and the
 * Kelvin sign.
 */
const NON_ASCII_FORMS = complement(union([[0, 0x7f]], setOf('\u0130\u0131\u017f\u212a')));

/**
 * Finds the word boundaries that must be Unicode-aware, because the pattern may match a non-ASCII letter beside them.
 * The others stay ASCII-only, which also finds a value that is written right after a Chinese word.
 */
export function unicodeBoundaries(root: Node): Set<Node> {
  const nodes = [...nodesOf(root)];
  const found = new Set<Node>();
  if (!nodes.some(({ kind }) => kind === 'boundary')) return found;
  const hasNonAscii = nodes.some((node) => node.kind === 'set' && intersects(node.set, NON_ASCII_FORMS));

  /** Whether the last character read after `node` may be non-ASCII, given whether the last one before it may be. */
  const follow = (node: Node, nonAscii: boolean, backwards: boolean): boolean => {
    switch (node.kind) {
      case 'set':
        return intersects(node.set, NON_ASCII_FORMS);
      case 'reference':
        return hasNonAscii;
      case 'boundary':
        if (nonAscii && !node.ascii) found.add(node);
        return nonAscii;
      case 'anchor':
        return nonAscii;
      case 'sequence':
        return (backwards ? node.items.toReversed() : node.items).reduce(
          (before, item) => follow(item, before, backwards),
          nonAscii,
        );
      case 'choice':
        return node.items.map((item) => follow(item, nonAscii, backwards)).includes(true);
      case 'look':
        return (follow(node.body, nonAscii, backwards) && node.behind !== backwards) || nonAscii;
      case 'repeat': {
        const after = follow(node.body, nonAscii, backwards);
        // A second repetition starts where the first ended.
        if (after && !nonAscii && node.max > 1) follow(node.body, true, backwards);
        return after || (nonAscii && node.min === 0);
      }
      default:
        return follow(node.body, nonAscii, backwards);
    }
  };
  follow(root, false, false);
  follow(root, false, true);
  return found;
}
