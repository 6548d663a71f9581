import { ROLES } from '@sallyport/contracts/proto';
import { z } from 'zod';
import { collection } from '../collection';
import { count, id, instant, name, setOf, storedText, word } from '../fields';
import { route } from '../route';

const named = { id: z.string(), name: z.string(), created_at: z.string() };
const ids = z.array(z.string());
const USER_STATUSES = ['active', 'inactive', 'locked'] as const;

export const me = route({
  id: 'me',
  methods: ['GET'],
  path: '/api/admin/me',
  tag: 'Keys',
  summary: 'Who the key is',
  role: 'client',
  response: z.object({ org_id: z.string(), key_id: z.string(), name: z.string(), role: z.enum(ROLES) }),
});

export const orgs = collection({
  path: '/api/admin/orgs',
  object: 'org',
  noun: 'organization',
  role: 'operator',
  fields: { name },
  item: { ...named, is_default: z.boolean() },
  shownOnce: { admin_key: z.string() },
});

export const keys = collection({
  path: '/api/admin/keys',
  object: 'key',
  noun: 'key',
  fields: {
    name,
    role: word(ROLES),
    user_id: id.nullish(),
    agent_id: id.nullish(),
    group_ids: setOf(id).optional(),
    active: z.boolean().optional(),
    expires_at: instant.nullish(),
    rate_limit_per_minute: count.min(1).nullish(),
    monthly_quota: count.nullish(),
  },
  item: {
    ...named,
    role: z.string(),
    user_id: z.string().nullable(),
    agent_id: z.string().nullable(),
    group_ids: ids,
    active: z.boolean(),
    expires_at: z.string().nullable(),
    rate_limit_per_minute: z.int().nullable(),
    monthly_quota: z.int().nullable(),
  },
  shownOnce: { key: z.string() },
});

export const users = collection({
  path: '/api/admin/users',
  object: 'user',
  noun: 'user',
  fields: {
    name,
    email: storedText(320)
      .trim()
      .regex(/^[^\s@]+@[^\s@]+$/, 'must be an email address')
      .nullish(),
    group_ids: setOf(id).optional(),
    status: word(USER_STATUSES).optional(),
  },
  item: { ...named, email: z.string().nullable(), group_ids: ids, status: z.string() },
});

export const groups = collection({
  path: '/api/admin/groups',
  object: 'group',
  noun: 'group',
  fields: { name },
  item: named,
});

export const agents = collection({
  path: '/api/admin/agents',
  object: 'agent',
  noun: 'agent',
  fields: {
    name,
    allowed_tools: setOf(name).nullish().describe('Null allows any tool, and an empty list none.'),
    monthly_request_cap: count.nullish(),
  },
  item: { ...named, allowed_tools: z.array(z.string()).nullable(), monthly_request_cap: z.int().nullable() },
});
