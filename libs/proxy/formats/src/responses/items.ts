import type { Source } from '@sallyport/contracts/proto';
import {
  asObject,
  isJson,
  isJsonObject,
  type JsonObject,
  objectsIn,
  stringifyExact,
  textOf,
} from '@sallyport/platform/json';
import { type Collector, dropFrom, type Reading } from '../collector';
import { parseDataUrl, parseFileData } from '../data-url';
import type { ToolCall } from '../format';

const ROLES = new Map<unknown, Source>([
  ['system', 'system'],
  ['developer', 'system'],
  ['assistant', 'assistant'],
]);
/** By an item's type. An item that fits none is a message, or is not known, and goes by its role. */
const SOURCES: [RegExp, Source][] = [
  [/^(reasoning|compaction)$/, 'reasoning'],
  [/^(mcp_list_tools|additional_tools|tool_search_output)$/, 'tool_description'],
  [/_output$/, 'tool_result'],
  [/_call$|^(mcp_approval_request|program)$/, 'tool_call'],
];
/** Where a tool that the provider runs has its result, in the item of its call. */
const RESULTS = new Set(['result', 'results', 'output', 'outputs', 'error']);
const IDS = new Set(['id', 'call_id', 'approval_request_id', 'container_id']);
const REFERENCES = /(\.caller\.caller_id|(annotations|results)\[\d+\]\.(file|container)_id)$/;
/** What only the provider can read, and wants back as it was. */
const OPAQUE = new Set(['encrypted_content', 'fingerprint', 'signature']);
/** The members of a part that hold a file, or say where one is. */
const FILE_MEMBERS = new Set(['file_data', 'file_url', 'file_id', 'image_url', 'input_audio']);
const MEDIA = new Map<unknown, string>([
  ['input_image', 'image'],
  ['computer_screenshot', 'image'],
  ['input_file', 'file'],
  ['input_audio', 'audio'],
]);

export interface Setting {
  readonly isResponse?: boolean;
  readonly contentIsJson?: boolean;
  /** The list that an item stands in, if it may be taken out. */
  readonly list?: unknown[];
}

function kindOf({ type }: JsonObject): Source | undefined {
  return SOURCES.find(([pattern]) => pattern.test(String(type)))?.[1];
}

export function isCall(item: JsonObject): boolean {
  return kindOf(item) === 'tool_call';
}

/** All of an answer is the model's, the results of the provider's own tools too. */
function sourceOf(item: JsonObject, { isResponse }: Setting): Source {
  const kind = kindOf(item);
  if (isResponse) return kind === 'reasoning' || kind === 'tool_call' ? kind : 'assistant';
  return kind ?? ROLES.get(item.role) ?? 'user';
}

/** One item of a request's input or an answer's output. Of one whose type is not known, every string is inspected. */
export function collectItem(into: Collector, item: JsonObject, path: string, setting: Setting = {}): void {
  const source = sourceOf(item, setting);
  const isModels = source === 'assistant' || source === 'reasoning' || source === 'tool_call';
  const isReference = item.type === 'item_reference' || (!item.type && !item.role && item.id !== undefined);
  if (isReference) into.skip(path, 'stored item');
  const inParts = partsReader(into, setting);

  const special: Reading['special'] = (holder, key, own, reading) => {
    const value = holder[key];
    const isText = typeof value === 'string';
    // Deeper in, such names may be the model's own choice, as in a command's environment.
    if (holder !== item) return (isText && REFERENCES.test(own)) || inParts(holder, key, own, reading);
    if (isText && (IDS.has(key) || (isModels && OPAQUE.has(key)))) return true;
    if (key === 'tools') return collectTools(into, item, own, reading.source);
    if (source !== 'tool_call') return false;
    if (key === 'result' && item.type === 'image_generation_call') {
      if (value) into.skip(path, 'image');
    } else if (RESULTS.has(key))
      into.value(item, key, own, { source: setting.isResponse ? 'assistant' : 'tool_result', special });
    else if (key === 'arguments' && isText)
      into.text(item, key, own, { source, isJson: setting.isResponse || isJson(value) });
    else if (key === 'arguments' && isJsonObject(value)) into.json(item, key, own, reading);
    else return false;
    return true;
  };
  const list = source === 'reasoning' && item.signature ? setting.list : undefined;
  into.members(item, path, { source, special, drop: list && dropFrom(list, item) });
}

/** Takes over what a content part has besides plain text. */
export function partsReader(into: Collector, { isResponse, contentIsJson }: Setting): NonNullable<Reading['special']> {
  return (part, key, path, { source }) => {
    const what = MEDIA.get(part.type);
    if (what && FILE_MEMBERS.has(key)) {
      const parse = key === 'file_data' ? parseFileData : parseDataUrl;
      if (part[key]) into.file(path.slice(0, -key.length - 1), what, parse(part[key]));
      return true;
    }
    if (part.type !== 'output_text') return false;
    if (key === 'text' && contentIsJson) into.text(part, key, path, { source, isJson: true });
    return key === 'text' ? Boolean(contentIsJson) : key === 'logprobs' && Boolean(isResponse);
  };
}

/** What the provider needs to reach a server of tools, and never shows the model. */
export function isServerCredential({ type }: JsonObject, key: string): boolean {
  return type === 'mcp' && (key === 'authorization' || key === 'headers');
}

export function collectTools(into: Collector, holder: JsonObject, path: string, source: Source): true {
  const tools = objectsIn(holder.tools);
  const special: Reading['special'] = (tool, key) => isServerCredential(tool, key) && tools.includes(tool);
  into.value(holder, 'tools', path, { source, special });
  tools.forEach((tool, index) => runsAtClient(tool) || into.skip(`${path}[${index}]`, 'hosted tool'));
  return true;
}

function runsAtClient({ type = 'function', environment, execution }: JsonObject): boolean {
  if (type === 'shell') return !String(asObject(environment).type).startsWith('container');
  return (
    execution === 'client' || /^(function|custom|namespace|local_shell|apply_patch|computer\w*)$/.test(String(type))
  );
}

/** A built-in tool's call has no name, and goes by its type: `shell`, `apply_patch`, `web_search`. */
export function callOf(item: JsonObject): ToolCall {
  const { type, name, arguments: args, action, actions, operation, input, code, queries } = item;
  const given =
    args ??
    operation ??
    (isJsonObject(action) ? { ...action, sources: undefined, actions } : { actions, input, code, queries });
  return { name: textOf(name) ?? String(type).replace(/_call$/, ''), args: textOf(given) ?? stringifyExact(given) };
}
