import type { Columns } from '../json/columns';
import { KEY_TAIL } from '../json/key-words';
import type { Member, Scalar } from '../json/scalars';

const NAMING_KEY = /^(?:name|key|type|label|field|kind)$/i;
/** These say nothing of their own: `{"ssn": {"value": ...}}`. */
const EMPTY_KEY = /^(?:values?|val|raw|formatted|\d{1,6})$/i;
/** These complete the key above them: `{"phone": {"home": ...}}`. */
const QUALIFYING_KEY = /^(?:numbers?|num|no|home|work|main|primary|secondary)$/i;
/** In prose, what follows such a name must look random. As a key it leaves no doubt, so its value is read as a password. */
const SECRET_KEY =
  /^(?:(?:x-)?api[_-]?(?:key|secret|token)|(?:client[_-]?)?secret|secret[_-]?key|(?:access|refresh|auth)[_-]?token)$/i;

/** Tells what each value of a document is called. It must be shown the scalars in order. */
export class Captions {
  /** By object, the name given in a pair such as `{"name": "password", "value": ...}`. */
  private readonly names = new Map<number, string>();

  constructor(private readonly columns: Columns) {}

  /** Empty for a key, and for a value that has none. */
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
