import { RequestError } from '@sallyport/contracts/proto';
import {
  asObject,
  isJson,
  isJsonObject,
  type JsonObject,
  numberOf,
  objectsIn,
  parseExact,
  textOf,
} from '@sallyport/platform/json';
import { isTextType, parseDataUrl } from '@sallyport/proxy/formats';

export function untranslatable(what: string): RequestError {
  return new RequestError('invalid', `${what} cannot be sent to an Anthropic model`);
}

/** Anthropic refuses an empty text block. */
function textBlocks(text: unknown, rest: JsonObject = {}): JsonObject[] {
  return textOf(text)?.trim() ? [{ type: 'text', text, ...rest }] : [];
}

function sourceOf(url: unknown): JsonObject {
  const content = parseDataUrl(url);
  return content
    ? { type: 'base64', media_type: content.type.replace(/;.*/, ''), data: content.data }
    : { type: 'url', url };
}

function blocksOfPart(part: JsonObject, path: string): JsonObject[] {
  const cache = { cache_control: part.cache_control };
  if (part.type === 'text' || part.type === 'refusal') return textBlocks(part.text ?? part.refusal, cache);
  if (part.type === 'image_url')
    return [{ type: 'image', source: sourceOf(asObject(part.image_url).url ?? part.image_url), ...cache }];
  const { file_data, filename: title } = asObject(part.file);
  const file = part.type === 'file' ? parseDataUrl(file_data) : undefined;
  if (!file) throw untranslatable(`${path}, a part of this type,`);
  const isPdf = file.type.startsWith('application/pdf');
  if (!isPdf && !isTextType(file.type)) throw untranslatable(`${path}, a file that is neither PDF nor text,`);
  const asText = (): JsonObject => ({
    type: 'text',
    media_type: 'text/plain',
    data: Buffer.from(file.data, 'base64').toString(),
  });
  return [
    {
      type: 'document',
      source: isPdf ? sourceOf(file_data) : asText(),
      title,
      ...cache,
    },
  ];
}

function contentBlocks({ content }: JsonObject, path: string): JsonObject[] {
  return [
    ...textBlocks(content),
    ...objectsIn(content).flatMap((part, index) => blocksOfPart(part, `${path}.content[${index}]`)),
  ];
}

/** Other providers' ids may have characters that Anthropic's may not. */
function toolId(id: unknown): string {
  return (textOf(id) ?? String(numberOf(id))).replace(/[^\w-]/g, '_');
}

function toolUse(call: JsonObject, path: string): JsonObject {
  const { name, arguments: args } = asObject(call.function);
  const json = textOf(args)?.trim() || '{}';
  const input = isJsonObject(args) ? args : isJson(json) && parseExact(json);
  if (!name || !isJsonObject(input))
    throw untranslatable(`${path}, which is not a function call with a JSON object for arguments,`);
  return { type: 'tool_use', id: toolId(call.id), name, input };
}

function turnOf(message: JsonObject, path: string): { role: string; content: JsonObject[] } {
  const blocks = contentBlocks(message, path);
  if (message.role === 'function' || message.function_call)
    throw untranslatable(`${path}, in the form that tools replaced,`);
  if (message.role === 'tool') {
    return {
      role: 'user',
      content: [
        { type: 'tool_result', tool_use_id: toolId(message.tool_call_id), content: textOf(message.content) ?? blocks },
      ],
    };
  }
  if (message.role !== 'assistant') return { role: 'user', content: blocks };
  const calls = objectsIn(message.tool_calls).map((call, index) => toolUse(call, `${path}.tool_calls[${index}]`));
  return {
    role: 'assistant',
    content: [...objectsIn(message.thinking_blocks), ...blocks, ...textBlocks(message.refusal), ...calls],
  };
}

/** System text apart, and turns that alternate: all the results of one turn's calls must be in the next. */
export function toAnthropicMessages(chatMessages: JsonObject[]): { system: JsonObject[]; messages: JsonObject[] } {
  const system: JsonObject[] = [];
  const messages: { role: string; content: JsonObject[] }[] = [];
  chatMessages.forEach((message, index) => {
    const path = `messages[${index}]`;
    if (message.role === 'system' || message.role === 'developer')
      return void system.push(...contentBlocks(message, path));
    const turn = turnOf(message, path);
    const last = messages.at(-1);
    if (last?.role === turn.role) last.content.push(...turn.content);
    else if (turn.content.length > 0) messages.push(turn);
  });
  return { system, messages };
}
