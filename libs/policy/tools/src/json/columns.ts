import { KEY_TAIL } from './key-words';
import type { Scalar } from './scalars';

const LISTS_COLUMNS = /^(?:columns|cols|column_?names|fields|headers?)$/i;
const NAMES_COLUMN = /^(?:name|column_?name|field)$/i;
/** A first row may hold data instead of headings. */
const HEADING = /^\p{L}[\p{L} _./#-]*\d?$/u;

/** The names of the columns in a document's tables: `{"columns": [...], "rows": [[...]]}`, or rows under a row of headings. */
export class Columns {
  /** The declared column names, by the offset of the object that lists them. */
  private readonly declared = new Map<number, string[]>();
  /** The headings in each table's first row, by the table's offset. */
  private readonly headings = new Map<number, string[]>();

  constructor(scalars: readonly Scalar[]) {
    for (const { kind, text, member, cell } of scalars) {
      if (kind !== 'string') continue;
      if (cell) {
        if (cell.row === 0 && text.length <= KEY_TAIL && HEADING.test(text))
          listIn(this.headings, cell.table)[cell.column] = text;
        continue;
      }
      const list = member && NAMES_COLUMN.test(member.key) ? member.parent : member;
      if (list && LISTS_COLUMNS.test(list.key)) listIn(this.declared, list.object).push(text);
    }
  }

  /** Undefined for a value that is in no named column. */
  nameOf({ member, cell }: Scalar): string | undefined {
    if (!cell) return undefined;
    const declared = member && this.declared.get(member.object);
    return (declared ?? (cell.row > 0 ? this.headings.get(cell.table) : undefined))?.[cell.column];
  }
}

function listIn(lists: Map<number, string[]>, key: number): string[] {
  const list = lists.get(key) ?? [];
  lists.set(key, list);
  return list;
}
