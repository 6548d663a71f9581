import type { Source } from '@sallyport/contracts/proto';
import { isReadable } from '@sallyport/detection/attachments';
import { isExactNumber, isJsonObject, type JsonObject, parseExact, stringifyExact } from '@sallyport/platform/json';
import type { TextField, Texts } from '@sallyport/proxy/stream-redaction';
import { Renamings } from './renamings';

/** The keys whose values are the format's own words, or JSON Schema's. Any other value there is inspected. */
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
/** A path into a map whose names the client chooses, where `role` or `type` is a name like any other. A schema's property is no such map. */
const FREE_FORM = /(^|(?<!\.properties)\.)(metadata|variables|attributes|env|headers|chat_template_kwargs)[.[]/;
const WORD = /^[a-z][a-z_.-]{0,40}$/i;
const NAME = /^(\$?[a-z][a-z_.-]{0,40}\d{0,2}|\d{1,6})$/i;

export interface Reading {
  readonly source: Source;
  /** Takes over a member by giving true. */
  readonly special?: (holder: JsonObject, key: string, path: string, reading: Reading) => boolean;
  readonly drop?: () => void;
}

/** The `drop` of a signed block. A signature covers its text, so it can only be kept or left out. */
export function dropFrom(list: unknown[], block: unknown): () => void {
  return () => {
    const at = list.indexOf(block);
    if (at >= 0) list.splice(at, 1);
  };
}

/** Gathers text from JSON. Every string is inspected unless a format says what else it is, so an unknown field hides nothing. */
export class Collector implements Texts {
  readonly fields: Texts['fields'] = [];
  readonly files: Texts['files'] = [];
  readonly uninspected: string[] = [];
  private readonly renamings = new Renamings();

  /** Every field of a request but its model, each with a source of its own. */
  request(request: JsonObject, sourceOf: (key: string) => Source, special?: Reading['special']): void {
    for (const key of Object.keys(request))
      if (key !== 'model') this.members(request, '', { source: sourceOf(key), special }, [key]);
  }

  members(holder: JsonObject, path: string, reading: Reading, keys = Object.keys(holder)): void {
    for (const key of keys) {
      // A name that is more than a word is text too, and so is kept out of paths, which are recorded.
      const isText = key !== '' && !NAME.test(key);
      const own = `${path}${path && '.'}${isText ? '*' : key}`;
      if (isText) {
        const set = (edited: string): void => this.renamings.rename(holder, key, edited);
        this.fields.push({ path: own, text: key, set, source: reading.source, drop: reading.drop });
      }
      if (!reading.special?.(holder, key, own, reading)) this.value(holder, key, own, reading);
    }
  }

  value(holder: JsonObject | unknown[], key: string | number, path: string, reading: Reading, name = key): void {
    const value = (holder as JsonObject)[key];
    if (Array.isArray(value)) {
      value.forEach((item, index) => {
        const isSigned = reading.source === 'reasoning' && isJsonObject(item) && Boolean(item.signature);
        this.value(
          value,
          index,
          `${path}[${index}]`,
          isSigned ? { ...reading, drop: dropFrom(value, item) } : reading,
          name,
        );
      });
    } else if (isJsonObject(value)) this.members(value, path, reading);
    else if (typeof value === 'string' && !(VOCABULARY.has(String(name)) && WORD.test(value) && !FREE_FORM.test(path)))
      this.text(holder, key, path, reading);
  }

  text(
    holder: JsonObject | unknown[],
    key: string | number,
    path: string,
    how: Pick<TextField, 'source' | 'isJson' | 'drop'>,
  ): void {
    const text = (holder as JsonObject)[key];
    if (typeof text !== 'string' || text === '' || isExactNumber(text)) return;
    const set = (edited: string): void => this.renamings.assign(holder, key, edited);
    this.fields.push({ path, text, set, source: how.source, isJson: how.isJson, drop: how.drop });
  }

  /** Declares a part that no detector reads. */
  skip(path: string, what: string): void {
    this.uninspected.push(`${path}: ${what}`);
  }

  /** A file or an image, which is read if it is inline and in a format that has a reader. `part` is where it stands. */
  file(part: string, what: string, content?: { type: string; data: string }, path = part): void {
    if (content && isReadable(content.type, content.data))
      this.files.push({ path, content_type: content.type, data: content.data });
    else this.skip(part, what);
  }

  /** For a response, whose files are not opened. */
  withoutFiles(): this {
    for (const { path } of this.files.splice(0)) this.skip(path, 'file');
    return this;
  }

  /** An object as one text, so that its numbers are read as well. */
  json(holder: JsonObject, key: string, path: string, { source, drop }: Reading): void {
    const set = (edited: string): void => this.renamings.assign(holder, key, parseExact(edited));
    this.fields.push({ path, text: stringifyExact(holder[key]), set, source, isJson: true, drop });
  }
}
