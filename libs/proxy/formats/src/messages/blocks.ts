import type { Source } from '@sallyport/contracts/proto';
import { asObject, isJsonObject, type JsonObject, textOf } from '@sallyport/platform/json';
import { type Collector, dropFrom, type Reading } from '../collector';

/** What only the provider can read, and wants back as it was. */
export const OPAQUE = new Set(['signature', 'encrypted_content', 'encrypted_index', 'encrypted_stdout']);
const REFERENCES = new Set(['tool_use_id', 'tool_id', 'file_id']);

/** By the end of a block's type, since each of the provider's own tools has types of its own. */
const SOURCES: [RegExp, Source][] = [
  [/thinking$/, 'reasoning'],
  [/tool_use$/, 'tool_call'],
  [/tool_result$/, 'tool_result'],
  [/tool_(listing|addition)$/, 'tool_description'],
  [/^(document|search_result)$/, 'attachment'],
];

export interface Setting {
  /** That of text with no source of its own. */
  readonly source: Source;
  /** The provider wrote it, in this answer or an earlier one. */
  readonly isModels: boolean;
  readonly isResponse?: boolean;
  readonly contentIsJson?: boolean;
  readonly drop?: () => void;
}

export function isCall({ type }: JsonObject): boolean {
  return String(type).endsWith('tool_use');
}

export function sourceOfBlock({ type }: JsonObject, { source, isModels, isResponse }: Setting): Source {
  const own = SOURCES.find(([pattern]) => pattern.test(String(type)))?.[1];
  // All of an answer is the model's. What a tool gave stays a tool's, whatever blocks it comes in.
  if (own === 'reasoning' || own === 'tool_call') return isModels && source !== 'tool_result' ? own : source;
  return isResponse || source === 'tool_result' ? source : (own ?? source);
}

/** A string, a block, or a list of blocks. */
export function collectContent(into: Collector, holder: JsonObject, key: string, path: string, setting: Setting): void {
  const content = holder[key];
  if (isJsonObject(content)) return collectBlock(into, content, path, setting);
  if (!Array.isArray(content)) return into.text(holder, key, path, setting);
  content.forEach((block: unknown, index) => {
    const own = `${path}[${index}]`;
    if (!isJsonObject(block)) return into.value(content, index, own, setting);
    const isSigned = setting.isModels && block.signature;
    collectBlock(into, block, own, isSigned ? { ...setting, drop: dropFrom(content, block) } : setting);
  });
}

/** Of a block whose type is not known, every string is inspected. */
export function collectBlock(into: Collector, block: JsonObject, path: string, outer: Setting): void {
  const source = sourceOfBlock(block, outer);
  const setting = { ...outer, source, contentIsJson: false };
  if (block.type === 'container_upload') into.skip(path, 'file');

  const special: Reading['special'] = (holder, key, own, reading) => {
    const value = holder[key];
    const isText = typeof value === 'string';
    if (isText && outer.isModels && (OPAQUE.has(key) || REFERENCES.has(key))) return true;
    if (isText && holder === block && (REFERENCES.has(key) || (key === 'id' && isCall(block)))) return true;
    if (holder !== block) return false;
    if (key === 'data' && source === 'reasoning' && block.type === 'redacted_thinking') return true;
    if (key === 'content' && (block.file_type === 'image' || block.file_type === 'pdf')) into.skip(path, 'file');
    else if (key === 'content') collectContent(into, block, key, own, setting);
    else if (key === 'source' && isJsonObject(value)) collectSource(into, block, path, setting);
    else if (key === 'input' && isCall(block) && isJsonObject(value)) into.json(block, key, own, reading);
    else if (key === 'partial_json' || (key === 'text' && outer.contentIsJson && block.type === 'text'))
      into.text(block, key, own, { ...reading, isJson: true });
    else return false;
    return true;
  };
  into.members(block, path, { source, special, drop: outer.drop });
}

/** Where an image or a document comes from. */
function collectSource(into: Collector, block: JsonObject, path: string, setting: Setting): void {
  const source = asObject(block.source);
  const what = block.type === 'image' ? 'image' : 'file';
  const unread = { base64: 'data', url: 'url', file: 'file_id' }[String(source.type)];
  const [type, data] = [textOf(source.media_type), textOf(source.data)];
  if (unread) into.file(path, what, unread === 'data' && type && data ? { type, data } : undefined);
  const special: Reading['special'] = (holder, key, own) => {
    if (holder !== source) return false;
    if (key === 'content') collectContent(into, source, key, own, setting);
    return key === 'content' || key === unread;
  };
  into.members(source, `${path}.source`, { source: setting.source, drop: setting.drop, special });
}
