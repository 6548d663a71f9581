import ts from 'typescript';

/**
 * Makes `{ ...a, b }` start from an empty object, which means the same. Node 20's V8 gives every object that is cloned
 * and then extended a hidden class of its own. That takes nine times as long, and slows all the code that reads it.
 * Lines keep their numbers.
 * @param {string} path
 * @param {string} source
 */
export function withStableSpreads(path, source) {
  if (!source.includes('...')) return source;
  const file = ts.createSourceFile(path, source, ts.ScriptTarget.Latest);
  /** @type {number[]} */
  const places = [];
  /** @param {ts.Node} node */
  const visit = (node) => {
    const [first, second] = ts.isObjectLiteralExpression(node) ? node.properties : [];
    if (first && second && ts.isSpreadAssignment(first)) places.push(first.pos);
    ts.forEachChild(node, visit);
  };
  visit(file);
  return [0, ...places].map((start, index) => source.slice(start, places[index])).join('...void 0,');
}
