import { SOURCES } from '@sallyport/contracts/proto';
import { z } from 'zod';
import { collection } from '../collection';
import { description, id, name, setOf, word } from '../fields';
import { longList } from './long-list';

const config = z
  .strictObject({
    keywords: longList(z.string().trim().min(1).max(1000)).overwrite((keywords) => [...new Set(keywords)]),
    whole_word: z.boolean(),
    sources: setOf(word(SOURCES)).describe('The default is every source but `system`.'),
    topics: setOf(name, 100),
    instruction: z.string().trim().max(100_000),
  })
  .partial();

export const contentFilterFields = {
  name,
  description: description.nullish(),
  filter_type: word(['keyword_block', 'topic_block', 'custom_instruction']),
  config,
  scope: word(['org', 'group']),
  group_id: id.nullish(),
  enabled: z.boolean().optional(),
  priority: z.int32().describe('Lower numbers come first.'),
};

export const contentFilters = collection({
  path: '/api/admin/content-filters',
  object: 'content_filter',
  noun: 'content filter',
  envelope: 'bare',
  fields: contentFilterFields,
  item: {
    ...contentFilterFields,
    id: z.string(),
    description: z.string().nullable(),
    group_id: z.string().nullable(),
    enabled: z.boolean(),
    tenant_id: z.string(),
  },
});
