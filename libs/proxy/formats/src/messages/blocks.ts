import type { Place } from '../place';
import type { Source } from '@sallyport/contracts/proto';
import { asObject, isJsonObject, type JsonObject, textOf } from '@sallyport/platform/json';
import type { Collector, MemberHandler } from '../collector';

/** Only the provider can read these fields, and it wants them back unchanged. */
export const OPAQUE = new Set(['signature', 'encrypted_content', 'encrypted_index', 'encrypted_stdout']);
const REFERENCES = new Set(['tool_use_id', 'tool_id', 'file_id']);

/** The end of a block's type gives its source, since each of the provider's own tools has types of its own. */
const SOURCES: [RegExp, Source][] = [
  [/thinking$/, 'reasoning'],
  [/tool_use$/, 'tool_call'],
  [/tool_result$/, 'tool_result'],
  [/tool_(listing|addition)$/, 'tool_description'],
  [/^(document|search_result)$/, 'attachment'],
];

export interface Setting {
  /** The source of text whose block does not have one of its own. */
  readonly source: Source;
  /** The provider wrote the block, in this answer or an earlier one. */
  readonly isModels: boolean;
  readonly isResponse?: boolean;
  readonly contentIsJson?: boolean;
  readonly signedBlock?: Place;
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

/** Collects content that is a string, a block, or a list of blocks. */
export function collectContent(into: Collector, content: unknown, place: Place, setting: Setting): void {
  if (isJsonObject(content)) return collectBlock(into, content, place, setting);
  if (!Array.isArray(content)) return into.text(content, place, setting);
  content.forEach((block: unknown, index) => {
    const own = place.item(index);
    if (!isJsonObject(block)) return into.value(block, own, setting);
    const isSigned = setting.isModels && block.signature;
    collectBlock(into, block, own, isSigned ? { ...setting, signedBlock: own } : setting);
  });
}

/** If a block's type is not known, every string in it is inspected. */
export function collectBlock(into: Collector, block: JsonObject, place: Place, outer: Setting): void {
  const { isModels, isResponse, signedBlock } = outer;
  const source = sourceOfBlock(block, outer);
  const setting = { source, isModels, isResponse, signedBlock };
  if (block.type === 'container_upload') into.skip(place.label, 'file');

  const special: MemberHandler = (holder, key, own, options) => {
    const value = holder[key];
    const isText = typeof value === 'string';
    if (isText && isModels && (OPAQUE.has(key) || REFERENCES.has(key))) return true;
    if (isText && holder === block && (REFERENCES.has(key) || (key === 'id' && isCall(block)))) return true;
    if (holder !== block) return false;
    if (key === 'data' && source === 'reasoning' && block.type === 'redacted_thinking') return true;
    if (key === 'content' && (block.file_type === 'image' || block.file_type === 'pdf')) into.skip(place.label, 'file');
    else if (key === 'content') collectContent(into, value, own, setting);
    else if (key === 'source' && isJsonObject(value)) collectSource(into, block, place, setting);
    else if (key === 'input' && isCall(block) && isJsonObject(value)) into.json(value, own, options);
    else if (key === 'partial_json' || (key === 'text' && outer.contentIsJson && block.type === 'text'))
      into.text(value, own, options, true);
    else return false;
    return true;
  };
  into.members(block, place, { source, special, signedBlock });
}

/** Collects the `source` of an image or a document block, which holds the file or says where it is. */
function collectSource(into: Collector, block: JsonObject, place: Place, setting: Setting): void {
  const source = asObject(block.source);
  const what = block.type === 'image' ? 'image' : 'file';
  const unread = { base64: 'data', url: 'url', file: 'file_id' }[String(source.type)];
  const [type, data] = [textOf(source.media_type), textOf(source.data)];
  if (unread) into.file(place.label, what, unread === 'data' && type && data ? { type, data } : undefined);
  const special: MemberHandler = (holder, key, own) => {
    if (holder !== source) return false;
    if (key === 'content') collectContent(into, source.content, own, setting);
    return key === 'content' || key === unread;
  };
  into.members(source, place.member('source'), { source: setting.source, signedBlock: setting.signedBlock, special });
}
