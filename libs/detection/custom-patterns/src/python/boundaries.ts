import { complement, intersects, setOf, union } from './char-sets';
import { type Node, nodesOf } from './syntax';

/** Ignoring case adds the Turkish i's, the long s and the Kelvin sign to ASCII letters. They do not make a pattern foreign. */
const FOREIGN = complement(union([[0, 0x7f]], setOf('\u0130\u0131\u017f\u212a')));

/**
 * The word boundaries that must know the letters of every script, because the pattern may put such a letter beside them.
 * The others know ASCII only, which also finds a value that is written right after a Chinese word.
 */
export function unicodeBoundaries(root: Node): Set<Node> {
  const nodes = [...nodesOf(root)];
  const found = new Set<Node>();
  if (!nodes.some(({ kind }) => kind === 'boundary')) return found;
  const hasForeign = nodes.some((node) => node.kind === 'set' && intersects(node.set, FOREIGN));

  /** Whether a foreign character may be the last one read after `node`, given whether one may be before it. */
  const follow = (node: Node, foreign: boolean, backwards: boolean): boolean => {
    switch (node.kind) {
      case 'set':
        return intersects(node.set, FOREIGN);
      case 'reference':
        return hasForeign;
      case 'boundary':
        if (foreign && !node.ascii) found.add(node);
        return foreign;
      case 'anchor':
        return foreign;
      case 'sequence':
        return (backwards ? node.items.toReversed() : node.items).reduce(
          (before, item) => follow(item, before, backwards),
          foreign,
        );
      case 'choice':
        return node.items.map((item) => follow(item, foreign, backwards)).includes(true);
      case 'look':
        return (follow(node.body, foreign, backwards) && node.behind !== backwards) || foreign;
      case 'repeat': {
        const after = follow(node.body, foreign, backwards);
        // A second round starts where the first ended.
        if (after && !foreign && node.max > 1) follow(node.body, true, backwards);
        return after || (foreign && node.min === 0);
      }
      default:
        return follow(node.body, foreign, backwards);
    }
  };
  follow(root, false, false);
  follow(root, false, true);
  return found;
}
