import { asObject, type JsonObject, numberOf, objectsIn, textOf } from '@sallyport/platform/json';
import { toAnthropicMessages, untranslatable } from './messages';

/** Anthropic requires a limit. Every one of its models can write this much. */
const DEFAULT_MAX_TOKENS = 4096;
const TOOL_CHOICES: Record<string, string> = { auto: 'auto', required: 'any', none: 'none' };
const EFFORTS: Record<string, string> = {
  minimal: 'low',
  low: 'low',
  medium: 'medium',
  high: 'high',
  xhigh: 'xhigh',
  max: 'max',
};

function toolOf(tool: JsonObject, index: number): JsonObject {
  const { name, description, parameters, strict } = asObject(tool.function);
  if (!name) throw untranslatable(`tools[${index}], which is not a function,`);
  const input_schema = { type: 'object', ...asObject(parameters) };
  return {
    name,
    description: description ?? undefined,
    input_schema,
    strict: strict ?? undefined,
    cache_control: tool.cache_control,
  };
}

function toolChoiceOf({ tool_choice: choice, parallel_tool_calls }: JsonObject): JsonObject | undefined {
  const { name } = asObject(asObject(choice).function);
  const type = name ? 'tool' : TOOL_CHOICES[textOf(choice ?? 'auto') ?? ''];
  if (!type) throw untranslatable('this tool_choice');
  const oneAtATime = parallel_tool_calls === false && type !== 'none';
  return choice || oneAtATime ? { type, name, ...(oneAtATime && { disable_parallel_tool_use: true }) } : undefined;
}

function outputConfigOf({ response_format, reasoning_effort }: JsonObject): JsonObject | undefined {
  const { schema } = asObject(asObject(response_format).json_schema);
  const effort = EFFORTS[textOf(reasoning_effort) ?? ''];
  return schema || effort ? { effort, format: schema && { type: 'json_schema', schema } } : undefined;
}

/**
 * A chat completion request as one to the Messages API. What would change the answer's shape and has no counterpart is
 * refused; a hint with none, such as `seed`, is left out. `extraFields` go through as they are.
 */
export function toAnthropicRequest(request: JsonObject, extraFields: readonly string[] = []): JsonObject {
  if ((numberOf(request.n) ?? 1) > 1) throw untranslatable('n above 1');
  for (const field of ['functions', 'audio', 'web_search_options']) if (request[field]) throw untranslatable(field);
  const { system, messages } = toAnthropicMessages(objectsIn(request.messages));
  if (asObject(request.response_format).type === 'json_object')
    system.push({ type: 'text', text: 'Answer with one JSON object and nothing else.' });
  const tools = objectsIn(request.tools).map(toolOf);
  const stops = [request.stop].flat().filter((stop) => textOf(stop)?.trim());
  const temperature = numberOf(request.temperature);
  const user = request.safety_identifier ?? request.user;
  return {
    model: request.model,
    max_tokens: request.max_completion_tokens ?? request.max_tokens ?? DEFAULT_MAX_TOKENS,
    messages,
    ...(system.length > 0 && { system }),
    ...(tools.length > 0 && { tools, tool_choice: toolChoiceOf(request) }),
    ...(stops.length > 0 && { stop_sequences: stops }),
    // OpenAI's scale goes to 2, and Anthropic's to 1.
    temperature: temperature && Math.min(temperature, 1),
    top_p: request.top_p ?? undefined,
    stream: request.stream ?? undefined,
    metadata: user ? { user_id: user } : undefined,
    output_config: outputConfigOf(request),
    ...Object.fromEntries(
      extraFields.filter((field) => Object.hasOwn(request, field)).map((field) => [field, request[field]]),
    ),
  };
}
