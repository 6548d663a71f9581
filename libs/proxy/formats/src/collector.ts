import type { Source } from '@sallyport/contracts/proto';
import { isReadable } from '@sallyport/detection/attachments';
import { isJsonObject, type JsonObject, stringifyExact, textOf } from '@sallyport/platform/json';
import type { InlineFile, TextField, Texts } from './fields';
import { Place } from './place';

/** Under these keys, a single word belongs to the format or to JSON Schema. Any other value there is inspected. */
const VOCABULARY = new Set([
  'type',
  'role',
  'object',
  'format',
  'required',
  'finish_reason',
  'service_tier',
  'reasoning_effort',
  'tool_choice',
]);
/** In these maps the client chooses the keys, so `role` or `type` is not special. A schema's property is not such a map. */
const FREE_FORM = /(^|(?<!\.properties)\.)(metadata|variables|attributes|env|headers|chat_template_kwargs)[.[]/;
const WORD = /^[a-z][a-z_.-]{0,40}$/i;
const NAME = /^(\$?[a-z][a-z_.-]{0,40}\d{0,2}|\d{1,6})$/i;

function mayBeFreeForm({ label, isCut }: Place): boolean {
  return isCut || FREE_FORM.test(label);
}

/** Lets a format treat a member in its own way. It returns true if it has dealt with the member. */
export type MemberHandler = (holder: JsonObject, key: string, place: Place, options: WalkOptions) => boolean;

export interface WalkOptions {
  readonly source: Source;
  readonly special?: MemberHandler;
  /** The signed block that the walk is inside. */
  readonly signedBlock?: Place;
}

/** Gathers the text of a JSON value. Every string is inspected unless a format says otherwise, so an unknown field hides nothing. */
export class Collector implements Texts {
  readonly fields: TextField[] = [];
  readonly files: InlineFile[] = [];
  readonly uninspected: string[] = [];

  /** Walks every field of a request but its model. Each field has a source of its own. */
  request(request: JsonObject, sourceOf: (key: string) => Source, special?: MemberHandler): void {
    for (const key of Object.keys(request))
      if (key !== 'model') this.members(request, Place.ROOT, { source: sourceOf(key), special }, [key]);
  }

  members(holder: JsonObject, place: Place, options: WalkOptions, keys = Object.keys(holder)): void {
    for (const key of keys) {
      // A key that is more than a plain name is text too. It is kept out of labels, because those are recorded.
      const isText = key !== '' && !NAME.test(key);
      const own = place.member(key, isText ? '*' : key);
      if (isText) this.add('key', key, own, options);
      if (!options.special?.(holder, key, own, options)) this.value(holder[key], own, options, key);
    }
  }

  /** `key` is that of the member which is the value, or whose list holds it. */
  value(value: unknown, place: Place, options: WalkOptions, key = ''): void {
    if (Array.isArray(value)) {
      value.forEach((item, index) => {
        const own = place.item(index);
        const isSigned = options.source === 'reasoning' && isJsonObject(item) && Boolean(item.signature);
        this.value(item, own, isSigned ? { ...options, signedBlock: own } : options, key);
      });
    } else if (isJsonObject(value)) this.members(value, place, options);
    else if (typeof value === 'string' && !(VOCABULARY.has(key) && WORD.test(value) && !mayBeFreeForm(place)))
      this.text(value, place, options);
  }

  /** Takes a value that is a string, and ignores any other. */
  text(value: unknown, place: Place, options: WalkOptions, isJson?: boolean): void {
    const text = textOf(value);
    if (text) this.add('string', text, place, options, isJson);
  }

  /** Takes an object as one JSON text, so that its numbers are read as well. */
  json(value: JsonObject, place: Place, options: WalkOptions): void {
    this.add('object', stringifyExact(value), place, options, true);
  }

  /** Declares a part that no detector reads. */
  skip(label: string, what: string): void {
    this.uninspected.push(`${label}: ${what}`);
  }

  /** Takes a file or an image if it is inline and in a format that has a reader. Otherwise it declares `part` unread. */
  file(part: string, what: string, content?: { type: string; data: string }, label = part): void {
    if (content && isReadable(content.type, content.data))
      this.files.push({ label, contentType: content.type, base64: content.data });
    else this.skip(part, what);
  }

  /** Declares the files unread, since those of a response are not opened. */
  withoutFiles(): this {
    for (const { label } of this.files.splice(0)) this.skip(label, 'file');
    return this;
  }

  private add(kind: TextField['kind'], text: string, place: Place, options: WalkOptions, isJson?: boolean): void {
    const { source, signedBlock } = options;
    this.fields.push({
      text,
      source,
      path: place.path,
      label: place.label,
      kind,
      isJson,
      signedBlock: signedBlock?.path,
    });
  }
}
