import { z } from 'zod';
import { APPROVAL_HEADER } from '../admin/approvals';
import { list } from '../fields';
import { route } from '../route';

// Only the fields that the gateway itself relies on are validated. The provider validates the rest.
const message = z.looseObject({
  role: z.string(),
  content: z.union([z.string(), list(z.looseObject({}))], 'must be a string or a list of parts').nullish(),
});

const model = z.string().trim().min(1).max(500).describe('As provider/model, or a model alone.');
const messages = list(message, { min: 1 });
const stream = z.boolean().nullish();
const user = z.string().nullish().describe('Forwarded, and kept in the audit record.');

/** What the request bodies of all proxy endpoints have in common. */
export type ProxyRequest = Record<string, unknown> & { readonly model: string };

export const ANTHROPIC_HEADERS = {
  'anthropic-version': 'Passed on. The default is 2023-06-01.',
  'anthropic-beta': 'Passed on.',
};

const common = { tag: 'Proxy', role: 'client' } as const;
const proxied = { ...common, methods: ['POST'], metered: true, headers: APPROVAL_HEADER } as const;
const anthropicProxied = { ...proxied, headers: { ...APPROVAL_HEADER, ...ANTHROPIC_HEADERS } };
const STREAMS = 'inspected both ways; with `stream`, the answer is server-sent events';

export const chatCompletions = route({
  ...proxied,
  id: 'chat_completion',
  path: '/v1/chat/completions',
  summary: `OpenAI's chat completions, ${STREAMS}`,
  body: z.looseObject({ model, messages, stream, n: z.int().min(1).max(128).nullish(), user }),
  response: z.looseObject({ choices: z.array(z.unknown()) }),
});

export const responses = route({
  ...proxied,
  id: 'responses',
  path: '/v1/responses',
  summary: `OpenAI's Responses API, ${STREAMS}`,
  body: z.looseObject({
    model,
    input: z.union([z.string(), list(z.looseObject({}))], 'must be a string or a list of items').nullish(),
    instructions: z.string().nullish(),
    stream,
    user,
  }),
  response: z.looseObject({ output: z.array(z.unknown()) }),
});

export const embeddings = route({
  ...proxied,
  id: 'embeddings',
  path: '/v1/embeddings',
  summary: "OpenAI's embeddings, with each input inspected",
  body: z.looseObject({
    model,
    input: z.union([z.string(), z.array(z.unknown())], 'must be a string or a list'),
    user,
  }),
  response: z.looseObject({ data: z.array(z.unknown()) }),
});

const system = z.union([z.string(), list(z.looseObject({}))], 'must be a string or a list of blocks').nullish();

export const anthropicMessages = route({
  ...anthropicProxied,
  id: 'messages',
  path: '/v1/messages',
  summary: `Anthropic's Messages API, ${STREAMS}`,
  body: z.looseObject({ model, messages, system, stream }),
  response: z.looseObject({ content: z.array(z.unknown()) }),
});

export const countTokens = route({
  ...anthropicProxied,
  id: 'messages_count_tokens',
  path: '/v1/messages/count_tokens',
  summary: "Count the tokens of a request to Anthropic's Messages API, as policy leaves it",
  body: z.looseObject({ model, messages, system }),
  response: z.looseObject({ input_tokens: z.int() }),
});

export const modelList = route({
  ...common,
  id: 'proxy_model_list',
  methods: ['GET'],
  path: '/v1/models',
  summary: 'List the active models of the catalogue',
  response: z.object({
    object: z.literal('list'),
    data: z.array(z.object({ id: z.string(), object: z.literal('model'), created: z.int(), owned_by: z.string() })),
  }),
});
