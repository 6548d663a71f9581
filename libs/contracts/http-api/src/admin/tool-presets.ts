import { toolPresetSchema } from '@sallyport/policy/tools';
import { z } from 'zod';
import { collection } from '../collection';

const { shape } = toolPresetSchema;

export const toolPresets = collection({
  path: '/api/admin/tool-presets',
  object: 'tool_preset',
  noun: 'tool preset',
  fields: {
    ...shape,
    policy: shape.policy.refine(
      (policy) => !/\\u0000|\\ud[89a-f]/.test(JSON.stringify(policy)),
      'must be valid Unicode with no NUL character',
    ),
  },
  item: {
    id: z.string(),
    name: z.string(),
    extends: z.string().nullable(),
    policy: z.unknown(),
    created_at: z.string(),
  },
});
