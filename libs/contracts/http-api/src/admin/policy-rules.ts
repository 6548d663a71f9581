import { ACTIONS, CATEGORIES, LOCATIONS, SOURCES } from '@sallyport/contracts/proto';
import { asFindingType } from '@sallyport/policy/engine';
import { z } from 'zod';
import { collection } from '../collection';
import { description, id, name, setOf, storedText, word } from '../fields';
import { modelName } from './settings';

const findingType = name.overwrite(asFindingType);

const conditions = z
  .strictObject({
    dlp_finding_types: setOf(findingType),
    dlp_categories: setOf(word(CATEGORIES)),
    dlp_locations: setOf(word(LOCATIONS)),
    sources: setOf(word(SOURCES)),
    dlp_tiers: setOf(z.literal([1, 2, 3])),
    min_confidence: z.number().min(0).max(1),
    group_ids: setOf(id),
    except_group_ids: setOf(id),
    agent_ids: setOf(id),
    providers: setOf(name),
    models: setOf(modelName),
  })
  .partial()
  .describe('Every key that is given must hold, and within a list any value may.');

export const policyRuleFields = {
  name,
  description: description.nullish(),
  enabled: z.boolean().optional(),
  conditions: conditions.optional(),
  action: word(ACTIONS),
  mode: word(['enforce', 'shadow']).optional(),
  message: description.nullish(),
  placeholder: storedText(200).nullish(),
  reversible: z.boolean().optional(),
  route_to: modelName.nullish(),
};

export const policyRules = collection({
  path: '/api/admin/orgs/{org_id}/policy-rules',
  object: 'policy_rule',
  noun: 'policy rule',
  envelope: 'rules',
  fields: policyRuleFields,
  item: {
    id: z.string(),
    name: z.string(),
    description: z.string().nullable(),
    enabled: z.boolean(),
    conditions: z.record(z.string(), z.unknown()),
    action: z.string(),
    mode: z.string(),
    message: z.string().nullable(),
    placeholder: z.string().nullable(),
    reversible: z.boolean(),
    route_to: z.string().nullable(),
    created_at: z.string(),
    updated_at: z.string(),
  },
});
