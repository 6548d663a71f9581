import { tokensOf } from '@sallyport/platform/json';

/** A key of an object. The items of a list belong to the member that holds the list. */
export interface Member {
  readonly key: string;
  readonly parent: Member | undefined;
  /** The offset at which its object opens, which tells one object from another. */
  readonly object: number;
}

export interface Scalar {
  readonly kind: 'key' | 'string' | 'number';
  /** A key or string without its quotes and escapes, or a number as it was written. */
  readonly text: string;
  /** The span in the JSON text, with any quotes. */
  readonly start: number;
  readonly end: number;
  /** The member that a key names, or that a value belongs to. */
  readonly member: Member | undefined;
  /** Where it stands, if it is an item of a list in a list. */
  readonly cell: Cell | undefined;
}

export interface Cell {
  /** The offset at which the outer list opens. */
  readonly table: number;
  readonly row: number;
  readonly column: number;
}

interface Container {
  readonly isObject: boolean;
  readonly start: number;
  readonly owner: Member | undefined;
  /** The index of the item being read. */
  index: number;
}

/** Every key, string and number of valid JSON, in order. A repeated key is read each time. */
export function scalarsOf(json: string): Scalar[] {
  const scalars: Scalar[] = [];
  const open: Container[] = [];
  let member: Member | undefined;
  let previous = '';
  for (const { kind, text, start, end } of tokensOf(json)) {
    if (kind === '{' || kind === '[') {
      open.push({ isObject: kind === '{', start, owner: member, index: 0 });
    } else if (kind === ',') {
      const container = open.at(-1);
      if (container) container.index += 1;
    } else if (kind === '}' || kind === ']') {
      member = open.pop()?.owner;
    } else if (kind === 'string') {
      const container = open.at(-1);
      const isKey = container?.isObject === true && previous !== ':';
      if (isKey) member = { key: text, parent: container.owner, object: container.start };
      scalars.push({ kind: isKey ? 'key' : 'string', text, start, end, member, cell: cellIn(open) });
    } else if (kind === 'number') {
      scalars.push({ kind, text, start, end, member, cell: cellIn(open) });
    }
    previous = kind;
  }
  return scalars;
}

function cellIn(open: readonly Container[]): Cell | undefined {
  const [outer, inner] = [open.at(-2), open.at(-1)];
  if (!outer || !inner || outer.isObject || inner.isObject) return undefined;
  return { table: outer.start, row: outer.index, column: inner.index };
}
