import type { Place } from '../place';
import type { Source } from '@sallyport/contracts/proto';
import { asObject, isJson, isJsonObject, type JsonObject } from '@sallyport/platform/json';
import type { Collector, MemberHandler, WalkOptions } from '../collector';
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

/** Only the provider can read these fields, and it wants them back unchanged. */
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

/** Collects the text of one chat message, in either direction. An unknown role counts as a user. */
export function collectMessage(
  into: Collector,
  message: JsonObject,
  place: Place,
  { isResponse, contentIsJson }: MessageOptions = {},
): void {
  const role = String(message.role);
  const source = isResponse ? 'assistant' : Object.hasOwn(ROLES, role) ? (ROLES[role] ?? 'user') : 'user';
  const isModels = source === 'assistant';

  const special: MemberHandler = (holder, key, own, options) => {
    const value = holder[key];
    const isText = typeof value === 'string';
    if (isText && (key === 'tool_call_id' || (key === 'id' && isModels))) return true;
    if (isModels && (OPAQUE.has(key) || (key === 'data' && ENCRYPTED_BLOCKS.includes(String(holder.type)))))
      return true;
    if (key === 'image_url' && value && !isResponse) return collectImage(into, value, own);
    if (Object.hasOwn(MEDIA, key) && value) return skip(own, MEDIA[key]);
    if (key === 'file' && holder !== message) return collectFile(into, asObject(value), own, options);
    if (key === 'audio' && isModels && value) {
      into.text(asObject(value).transcript, own.member('transcript'), options);
      return skip(own, 'audio');
    }
    const isArguments = key === 'arguments' && options.source === 'tool_call';
    if (isText && (isArguments || (key === 'content' && holder === message && contentIsJson))) {
      into.text(value, own, options, isResponse || isJson(value));
      return true;
    }
    if (isArguments && isJsonObject(value)) {
      into.json(value, own, options);
      return true;
    }
    const inner = isModels && options.source === source ? sourceOfField(key, source) : options.source;
    if (inner === options.source) return false;
    // Signed reasoning may be a content part itself.
    const isSignedPart = holder.signature && Array.isArray(message.content) && message.content.includes(holder);
    into.value(value, own, { source: inner, special, signedBlock: isSignedPart ? own.parent : undefined }, key);
    return true;
  };
  const skip = (media: Place, what = 'file'): true => {
    into.skip(media.parent.label, what);
    return true;
  };
  into.members(message, place, { source, special });
}

function collectImage(into: Collector, image: unknown, place: Place): true {
  into.file(place.parent.label, 'image', parseDataUrl(isJsonObject(image) ? image.url : image), place.label);
  return true;
}

function collectFile(into: Collector, file: JsonObject, place: Place, { source }: WalkOptions): true {
  into.file(place.parent.label, 'file', parseFileData(file.file_data), place.label);
  into.members(file, place, { source, special: (_, key) => key === 'file_data' || key === 'file_id' });
  return true;
}
