import { z } from 'zod';
import { collection } from '../collection';
import { httpUrl, name, setOf, word } from '../fields';
import { modelName } from './settings';

export const PROVIDER_KINDS = ['openai', 'anthropic', 'google', 'azure', 'openai_compatible'] as const;
export type ProviderKind = (typeof PROVIDER_KINDS)[number];

export const providers = collection({
  path: '/api/admin/providers',
  object: 'provider',
  noun: 'provider',
  fields: {
    name: name.regex(/^[^/]*$/, 'must have no slash, which parts a provider from its model'),
    kind: word(PROVIDER_KINDS),
    base_url: httpUrl('api_key').nullish().describe("What the vendor's SDK takes. The default is the vendor's own."),
    api_key: z
      .string()
      .trim()
      .max(8192)
      .regex(/^[!-~]*$/, 'must be printable ASCII with no spaces')
      .nullish()
      .describe('Never returned.'),
    allow_unlisted_models: z.boolean().optional(),
    extra_fields: setOf(name, 100).optional().describe("Request fields outside OpenAI's API to pass on."),
  },
  item: {
    id: z.string(),
    name: z.string(),
    kind: z.string(),
    base_url: z.string().nullable(),
    has_api_key: z.boolean(),
    allow_unlisted_models: z.boolean(),
    extra_fields: z.array(z.string()),
    created_at: z.string(),
  },
});

export const models = collection({
  path: '/api/admin/models',
  object: 'model',
  noun: 'model',
  fields: {
    provider: name.describe("The provider's name."),
    model_id: name,
    display_name: name.nullish(),
    is_active: z.boolean().optional(),
    fallbacks: setOf(modelName, 20).optional(),
  },
  item: {
    id: z.string(),
    provider: z.string(),
    model_id: z.string(),
    display_name: z.string(),
    is_active: z.boolean(),
    fallbacks: z.array(z.string()),
    created_at: z.string(),
  },
});
