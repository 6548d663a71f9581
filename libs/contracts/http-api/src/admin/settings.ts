import type { OrgSettings } from '@sallyport/contracts/proto';
import { z } from 'zod';
import { count, name, setOf, word } from '../fields';
import { route } from '../route';

export const modelName = name.regex(/^[^/]+\/.+$/, 'must be provider/model');

const settings = z.strictObject({
  enforcement: word(['enforce', 'monitor']),
  on_detector_failure: word(['closed', 'open']),
  on_uninspectable: word(['allow', 'block']),
  allow_list: setOf(z.string().trim().min(1).max(4096), 10_000),
  canary_tokens: setOf(z.string().trim().min(1).max(1024)),
  credint_enabled: z.boolean(),
  dlp_sensitivity: word(['standard', 'high']),
  engine: word(['nge_local', 'disabled', 'nge_fallback', 'llm_only']),
  llm_assist_model: modelName.nullable(),
  ner_confidence_threshold: z.number().min(0).max(1),
  tier3_enabled: z.boolean(),
  allowed_topics: setOf(name, 100),
  model_budget_ms: count.max(60_000),
  max_tokens_limit: count.min(1).nullable(),
  tool_policy: z.strictObject({ preset: name, mode: word(['enforce', 'warn', 'shadow']).optional() }).nullable(),
}) satisfies z.ZodType<OrgSettings>;

export const settingsPatch = settings.partial();

const common = {
  path: '/api/admin/orgs/{org_id}/dlp-config',
  tag: 'Settings',
  role: 'admin',
  response: settings,
} as const;

export const settingsGet = route({
  ...common,
  id: 'dlp_config_get',
  methods: ['GET'],
  summary: "Read the organization's settings",
});

export const settingsUpdate = route({
  ...common,
  id: 'dlp_config_update',
  methods: ['PATCH', 'PUT'],
  summary: "Change some of the organization's settings",
  body: settingsPatch,
});
