import type { Place } from '../place';
import type { ToolCall } from '../stream-steps';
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
import type { Collector, MemberHandler } from '../collector';
import { parseDataUrl, parseFileData } from '../data-url';

const ROLES = new Map<unknown, Source>([
  ['system', 'system'],
  ['developer', 'system'],
  ['assistant', 'assistant'],
]);
/** An item's type gives its source. An item that fits none of these is a message or is unknown, so its role decides. */
const SOURCES: [RegExp, Source][] = [
  [/^(reasoning|compaction)$/, 'reasoning'],
  [/^(mcp_list_tools|additional_tools|tool_search_output)$/, 'tool_description'],
  [/_output$/, 'tool_result'],
  [/_call$|^(mcp_approval_request|program)$/, 'tool_call'],
];
/** A tool that the provider runs has its result in these members of its call. */
const RESULTS = new Set(['result', 'results', 'output', 'outputs', 'error']);
const IDS = new Set(['id', 'call_id', 'approval_request_id', 'container_id']);
const REFERENCES = /(\.caller\.caller_id|(annotations|results)\[\d+\]\.(file|container)_id)$/;
/** Only the provider can read these fields, and it wants them back unchanged. */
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
  /** The item stands in a list, and may be taken out of it. */
  readonly isRemovable?: boolean;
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

/** Collects one item of a request's input or an answer's output. If its type is not known, every string is inspected. */
export function collectItem(into: Collector, item: JsonObject, place: Place, setting: Setting = {}): void {
  const source = sourceOf(item, setting);
  const isModels = source === 'assistant' || source === 'reasoning' || source === 'tool_call';
  const isReference = item.type === 'item_reference' || (!item.type && !item.role && item.id !== undefined);
  if (isReference) into.skip(place.label, 'stored item');
  const inParts = partsReader(into, setting);

  const special: MemberHandler = (holder, key, own, options) => {
    const value = holder[key];
    const isText = typeof value === 'string';
    // Deeper in the item, the model may have chosen a name such as `id` itself, as in a command's environment.
    if (holder !== item) return (isText && REFERENCES.test(own.label)) || inParts(holder, key, own, options);
    if (isText && (IDS.has(key) || (isModels && OPAQUE.has(key)))) return true;
    if (key === 'tools') return collectTools(into, value, own, options.source);
    if (source !== 'tool_call') return false;
    if (key === 'result' && item.type === 'image_generation_call') {
      if (value) into.skip(place.label, 'image');
    } else if (RESULTS.has(key))
      into.value(value, own, { source: setting.isResponse ? 'assistant' : 'tool_result', special }, key);
    else if (key === 'arguments' && isText) into.text(value, own, { source }, setting.isResponse || isJson(value));
    else if (key === 'arguments' && isJsonObject(value)) into.json(value, own, options);
    else return false;
    return true;
  };
  const isSigned = source === 'reasoning' && item.signature && setting.isRemovable;
  into.members(item, place, { source, special, signedBlock: isSigned ? place : undefined });
}

/** Returns the handler for the members of a content part that are not plain text. */
export function partsReader(into: Collector, { isResponse, contentIsJson }: Setting): MemberHandler {
  return (part, key, place, { source }) => {
    const what = MEDIA.get(part.type);
    if (what && FILE_MEMBERS.has(key)) {
      const parse = key === 'file_data' ? parseFileData : parseDataUrl;
      if (part[key]) into.file(place.parent.label, what, parse(part[key]));
      return true;
    }
    if (part.type !== 'output_text') return false;
    if (key === 'text' && contentIsJson) into.text(part.text, place, { source }, true);
    return key === 'text' ? Boolean(contentIsJson) : key === 'logprobs' && Boolean(isResponse);
  };
}

/** The provider needs these members to reach an MCP server. The model never sees them. */
export function isServerCredential({ type }: JsonObject, key: string): boolean {
  return type === 'mcp' && (key === 'authorization' || key === 'headers');
}

export function collectTools(into: Collector, value: unknown, place: Place, source: Source): true {
  const tools = objectsIn(value);
  const special: MemberHandler = (tool, key) => isServerCredential(tool, key) && tools.includes(tool);
  into.value(value, place, { source, special }, 'tools');
  tools.forEach((tool, index) => runsAtClient(tool) || into.skip(place.item(index).label, 'hosted tool'));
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
