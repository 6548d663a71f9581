import { asFindingType } from '@sallyport/policy/engine';
import { z } from 'zod';
import { collection, listSchema, paging } from '../collection';
import { description, id, ignoring, name, storedText, word } from '../fields';
import { route } from '../route';
import { longList } from './long-list';

const pattern = storedText(4096).min(1).describe("In the syntax of Python's `re`.");
const ruleType = word(['regex', 'ner', 'gliner']);

export const dlpRuleFields = {
  name,
  description: description.nullish(),
  rule_type: ruleType,
  pattern: pattern.nullish(),
  custom_entity_type: name
    .overwrite(asFindingType)
    .nullish()
    .describe('The type of its findings. The default is made from its name.'),
  action_tier: z.literal([1, 2, 3]).optional().describe('The tier of its findings.'),
  enabled: z.boolean().optional(),
  target_rule_id: id.nullish().describe('A built-in rule to switch off, or to replace with `pattern`.'),
};

const item = {
  id: z.string(),
  source: z.enum(['platform', 'org']),
  name: z.string(),
  description: z.string().nullable(),
  rule_type: z.string(),
  pattern: z.string().nullable(),
  custom_entity_type: z.string(),
  category: z.string(),
  action_tier: z.int(),
  enabled: z.boolean(),
  target_rule_id: z.string().nullable(),
  version: z.int().optional(),
  created_at: z.string().optional(),
  updated_at: z.string().optional(),
};

export const dlpRules = collection({
  path: '/api/admin/dlp-rules',
  object: 'dlp_rule',
  noun: 'DLP rule',
  envelope: 'rules',
  fields: { ...dlpRuleFields, reason: description.nullish().describe("Kept in the rule's history.") },
  item,
});

const common = { tag: 'DLP rules', role: 'admin' } as const;
const listQuery = z.strictObject({ ...paging, source: word(['platform', 'org']).optional() });
const listed = { query: listQuery, response: listSchema('rules', dlpRules.item) };

export const dlpRuleList = route({
  ...dlpRules.routes.list,
  ...listed,
  summary: "List the organization's DLP rules and the built-in ones",
});

export const orgDlpRuleCreate = route({
  ...dlpRules.routes.create,
  id: 'org_dlp_rule_create',
  path: '/api/orgs/{org_id}/dlp-rules',
  summary: 'Create a DLP rule, such as an override of a built-in one',
});

export const effectiveDlpRules = route({
  ...common,
  ...listed,
  id: 'dlp_rule_effective',
  methods: ['GET'],
  path: '/api/orgs/{org_id}/dlp-rules/effective',
  summary: 'List the DLP rules with overrides worked in',
});

export const dlpRuleVersions = route({
  ...common,
  id: 'dlp_rule_versions',
  methods: ['GET'],
  path: '/api/admin/dlp-rules/{id}/versions',
  summary: "Read a DLP rule's history, newest first; it outlives the rule",
  response: z.object({
    versions: z.array(
      z.object({
        version: z.int(),
        changed_by: z.string(),
        changed_at: z.string(),
        change_type: z.string(),
        old_pattern: z.string().optional(),
        new_pattern: z.string().optional(),
        reason: z.string().optional(),
        rule: z.unknown(),
      }),
    ),
  }),
});

export const dlpRuleTest = route({
  ...common,
  id: 'dlp_rule_test',
  methods: ['POST'],
  path: '/api/admin/dlp-rules/test',
  summary: 'Try a pattern on a text, and store nothing',
  body: z.object({ rule_type: word(['regex']).optional(), pattern, text: z.string() }),
  response: z.object({
    matches: z.array(z.object({ match: z.string(), start: z.int(), end: z.int(), confidence: z.number() })),
    elapsed_ms: z.number(),
    engine: z.enum(['re2', 'backtracking']),
  }),
});

export const portableDlpRule = ignoring(
  Object.keys(item).filter((key) => !(key in dlpRuleFields)),
  z.strictObject(dlpRuleFields),
);

export const dlpRuleExport = route({
  ...common,
  id: 'dlp_rule_export',
  methods: ['GET'],
  path: '/api/admin/dlp-rules/export',
  summary: "Export the organization's own DLP rules",
  response: listSchema('rules', z.object(dlpRuleFields)),
});

export const dlpRuleImport = route({
  ...common,
  id: 'dlp_rule_import',
  methods: ['POST'],
  path: '/api/admin/dlp-rules/import',
  summary: 'Create or replace DLP rules by name, all or none',
  body: z.preprocess(
    (body) => (Array.isArray(body) ? { rules: body } : body),
    z.object({ rules: longList(portableDlpRule) }),
  ),
  response: z.object({ created: z.int(), updated: z.int(), unchanged: z.int() }),
});
