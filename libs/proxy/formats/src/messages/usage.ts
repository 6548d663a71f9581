import { asObject, type JsonObject, numberOf } from '@sallyport/platform/json';

/** Gives Anthropic's usage in OpenAI's shape. Anthropic counts cached input apart, and OpenAI as part of the prompt. */
export function chatUsageOf(usage: JsonObject): JsonObject {
  const count = (field: string): number => numberOf(usage[field]) ?? 0;
  const cached_tokens = count('cache_read_input_tokens');
  const prompt_tokens = count('input_tokens') + count('cache_creation_input_tokens') + cached_tokens;
  const completion_tokens = count('output_tokens');
  const reasoning_tokens = numberOf(asObject(usage.output_tokens_details).thinking_tokens);
  return {
    prompt_tokens,
    completion_tokens,
    total_tokens: prompt_tokens + completion_tokens,
    ...(cached_tokens > 0 && { prompt_tokens_details: { cached_tokens } }),
    ...(reasoning_tokens && { completion_tokens_details: { reasoning_tokens } }),
  };
}
