import type { Columns } from '../json/columns';
import { KEY_TAIL } from '../json/key-words';
import type { Member, Scalar } from '../json/scalars';

const NAMING_KEY = /^(?:name|key|type|label|field|kind)$/i;
/** Keys that say nothing about their value, so the parent key names it: `{"ssn": {"value": ...}}`. */
const EMPTY_KEY = /^(?:values?|val|raw|formatted|\d{1,6})$/i;
/** Keys that only qualify their parent key: `{"phone": {"home": ...}}`. */
const QUALIFYING_KEY = /^(?:numbers?|num|no|home|work|main|primary|secondary)$/i;
/**
 * Keys whose value is treated as a password. In prose, the value after such a word must look random to be reported, but
 * a JSON key leaves no doubt.
 */
const SECRET_KEY =
  /^(?:(?:x-)?api[_-]?(?:key|secret|token)|(?:client[_-]?)?secret|secret[_-]?key|(?:access|refresh|auth)[_-]?token)$/i;

/**
 * Works out the field name of each value in a JSON document. `of` must be called with the scalars in document order.
 */
export class FieldNames {
  /** For each object, the name that it gives in a pair such as `{"name": "password", "value": ...}`. */
  private readonly names = new Map<number, string>();

  constructor(private readonly columns: Columns) {}

  /** Returns the scalar's field name. It is empty for a key, and for a value that has no name. */
  of(scalar: Scalar): string {
    const { kind, text, member } = scalar;
    const column = this.columns.nameOf(scalar);
    if (column) return SECRET_KEY.test(column) ? 'password' : column.slice(-KEY_TAIL);
    if (kind === 'key' || !member) return '';
    if (kind === 'string' && text.length <= KEY_TAIL && NAMING_KEY.test(member.key))
      this.names.set(member.object, text);
    if (SECRET_KEY.test(member.key)) return 'password';
    if (EMPTY_KEY.test(member.key)) return this.above(member);
    return QUALIFYING_KEY.test(member.key) ? `${this.above(member)} ${member.key}` : member.key.slice(-KEY_TAIL);
  }

  private above({ object, parent }: Member): string {
    const [outer, name] = [parent?.key.slice(-KEY_TAIL), this.names.get(object)];
    return [outer, name].filter(Boolean).join(' ');
  }
}
