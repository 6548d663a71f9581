import type { Source } from '@sallyport/contracts/proto';
import { asObject, isJson, isJsonObject, type JsonObject } from '@sallyport/platform/json';
import { type Collector, dropFrom, type Reading } from '../collector';
import { parseDataUrl, parseFileData } from '../data-url';

const ROLES: Record<string, Source> = {
  system: 'system',
  developer: 'system',
  assistant: 'assistant',
  tool: 'tool_result',
  function: 'tool_result',
};
const REASONING = /^(reasoning|thinking)(_\w+)?$/;
const MEDIA: Record<string, string> = {
  image_url: 'image',
  input_audio: 'audio',
  audio_url: 'audio',
  video_url: 'video',
};

/** What only the provider can read, and wants back as it was. */
export const OPAQUE = new Set([
  'signature',
  'thought_signature',
  'thoughtSignature',
  'thought_signatures',
  'encrypted_content',
]);
const ENCRYPTED_BLOCKS = ['redacted_thinking', 'reasoning.encrypted'];

export function sourceOfField(key: string, otherwise: Source): Source {
  if (key === 'tool_calls' || key === 'function_call') return 'tool_call';
  return REASONING.test(key) ? 'reasoning' : otherwise;
}

export interface MessageOptions {
  /** A response's arguments count as JSON even if they are not, since a stream cannot know before it ends. */
  readonly isResponse?: boolean;
  readonly contentIsJson?: boolean;
}

/** The text of one chat message, in either direction. An unknown role is a user's. */
export function collectMessage(
  into: Collector,
  message: JsonObject,
  path: string,
  { isResponse, contentIsJson }: MessageOptions = {},
): void {
  const role = String(message.role);
  const source = isResponse ? 'assistant' : Object.hasOwn(ROLES, role) ? (ROLES[role] ?? 'user') : 'user';
  const isModels = source === 'assistant';

  const special: Reading['special'] = (holder, key, own, reading) => {
    const value = holder[key];
    const isText = typeof value === 'string';
    if (isText && (key === 'tool_call_id' || (key === 'id' && isModels))) return true;
    if (isModels && (OPAQUE.has(key) || (key === 'data' && ENCRYPTED_BLOCKS.includes(String(holder.type)))))
      return true;
    if (key === 'image_url' && value && !isResponse) return collectImage(into, value, own);
    if (Object.hasOwn(MEDIA, key) && value) return skip(own, MEDIA[key]);
    if (key === 'file' && holder !== message) return collectFile(into, asObject(value), own, reading);
    if (key === 'audio' && isModels && value) {
      into.text(asObject(value), 'transcript', `${own}.transcript`, reading);
      return skip(own, 'audio');
    }
    if (
      isText &&
      ((key === 'arguments' && reading.source === 'tool_call') ||
        (key === 'content' && holder === message && contentIsJson))
    ) {
      into.text(holder, key, own, { ...reading, isJson: isResponse || isJson(value) });
      return true;
    }
    if (key === 'arguments' && reading.source === 'tool_call' && isJsonObject(value)) {
      into.json(holder, key, own, reading);
      return true;
    }
    const inner = isModels && reading.source === source ? sourceOfField(key, source) : reading.source;
    if (inner === reading.source) return false;
    // A signed block may also be a content part, and then its list is the content.
    into.value(holder, key, own, {
      ...reading,
      source: inner,
      drop: holder.signature ? dropPart(message, holder) : undefined,
    });
    return true;
  };
  const skip = (part: string, what = 'file'): true => {
    into.skip(part.replace(/\.\w+$/, ''), what);
    return true;
  };
  into.members(message, path, { source, special });
}

function dropPart(message: JsonObject, part: JsonObject): (() => void) | undefined {
  const { content } = message;
  return Array.isArray(content) && content.includes(part) ? dropFrom(content, part) : undefined;
}

function collectImage(into: Collector, image: unknown, path: string): true {
  into.file(path.replace(/\.image_url$/, ''), 'image', parseDataUrl(isJsonObject(image) ? image.url : image), path);
  return true;
}

function collectFile(into: Collector, file: JsonObject, path: string, reading: Reading): true {
  into.file(path.replace(/\.file$/, ''), 'file', parseFileData(file.file_data), path);
  into.members(file, path, { source: reading.source, special: (_, key) => key === 'file_data' || key === 'file_id' });
  return true;
}
