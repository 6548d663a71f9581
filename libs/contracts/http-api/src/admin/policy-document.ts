import { z } from 'zod';
import { word } from '../fields';
import { route } from '../route';
import { contentFilterFields } from './content-filters';
import { dlpRuleFields } from './dlp-rules';
import { longList } from './long-list';
import { policyRuleFields } from './policy-rules';
import { settingsPatch } from './settings';

/**
 * An organization's whole policy. A list that is given replaces all objects of its kind; what is left out is unchanged.
 */
export const policyDocument = z
  .strictObject({
    settings: settingsPatch,
    dlp_rules: longList(z.strictObject(dlpRuleFields)),
    policy_rules: longList(z.strictObject(policyRuleFields)),
    content_filters: longList(z.strictObject(contentFilterFields)),
  })
  .partial();

const change = z.object({
  section: policyDocument.keyof(),
  name: z.string().optional(),
  change: z.enum(['create', 'update', 'delete']),
  fields: z.array(z.object({ field: z.string(), from: z.unknown(), to: z.unknown() })),
});

export type PolicyDocument = z.output<typeof policyDocument>;
export type PolicyChange = z.output<typeof change>;

const common = { path: '/api/admin/orgs/{org_id}/policy', tag: 'Policy as code', role: 'admin' } as const;

export const policyExport = route({
  ...common,
  id: 'policy_export',
  methods: ['GET'],
  summary: 'Read the settings, rules and filters as one document, with groups and agents by name',
  response: policyDocument,
});

export const policyApply = route({
  ...common,
  id: 'policy_apply',
  methods: ['PUT'],
  summary: 'Make the policy match a document, all at once or not at all',
  query: z.strictObject({ dry_run: word(['true', 'false']).optional() }),
  body: policyDocument,
  response: z.object({ changes: z.array(change) }),
});
