// The routes that were added for the console. Any client may call them.
import { ROLES } from '@sallyport/contracts/proto';
import { MODES } from '@sallyport/policy/tools';
import { z } from 'zod';
import { name, word } from './fields';
import { route } from './route';

const session = z.object({
  org_id: z.string(),
  org_name: z.string(),
  key_id: z.string(),
  name: z.string(),
  role: z.enum(ROLES),
  expires_at: z.string().nullable().describe('Null for a caller that sent a key and no session.'),
});
const sessionRoute = { path: '/api/admin/session', tag: 'Sessions', role: 'client' } as const;

export const sessionStart = route({
  ...sessionRoute,
  id: 'session_start',
  methods: ['POST'],
  summary: 'Exchange a key for a session cookie, which the admin routes then take in its place',
  response: session,
});

export const sessionGet = route({
  ...sessionRoute,
  id: 'session_get',
  methods: ['GET'],
  summary: 'Who is signed in, and until when',
  response: session,
});

export const sessionEnd = route({
  ...sessionRoute,
  id: 'session_end',
  methods: ['DELETE'],
  summary: 'End the session, on every gateway',
  statuses: [204],
});

const status = z.object({
  version: z.string(),
  enforcement: z.enum(['enforce', 'monitor']),
  config_stale: z.boolean(),
  not_working: z.array(z.string()).describe('What failed when this gateway decided a probe, as `/ready` names it.'),
  detector_models: z.string().describe("A profile's name, `off`, `loading` or `missing`."),
  providers: z.array(
    z.object({ name: z.string(), switched_off: z.boolean().describe('As a whole, with its unlisted models.') }),
  ),
  models: z.array(
    z.object({
      model: z.string().describe('As provider/model.'),
      switched_off: z.boolean(),
      failures: z.int().describe('In a row, at this gateway, since the configuration last changed.'),
      resting: z.boolean().describe('It keeps failing, so this gateway only probes it.'),
    }),
  ),
});

export const systemStatus = route({
  id: 'system_status',
  methods: ['GET'],
  path: '/api/admin/status',
  tag: 'Service',
  summary: 'The health of the detectors and of each active model, as the answering gateway sees it',
  role: 'reviewer',
  query: z.object({
    unlisted: z
      .string()
      .max(8000)
      .optional()
      .describe('Unlisted models to report too, as provider/model, with commas between.'),
  }),
  response: status,
});

const builtInPreset = z.object({
  name: z.string(),
  description: z.string(),
  extends: z.string().nullish(),
  policy: z.unknown(),
});

export const builtInPresets = route({
  id: 'tool_preset_built_in',
  methods: ['GET'],
  path: '/api/admin/tool-presets/built-in',
  tag: 'Tool presets',
  summary: 'List the presets that ship with the product',
  role: 'admin',
  response: z.object({ items: z.array(builtInPreset) }),
});

export const simulateTool = route({
  id: 'policy_simulate_tool',
  methods: ['POST'],
  path: '/api/admin/orgs/{org_id}/policy/simulate-tool',
  tag: 'Tool presets',
  summary: 'See what a preset would make of a tool call, and store nothing',
  role: 'admin',
  body: z.object({
    tool_name: name,
    args: z.record(z.string(), z.unknown()).nullish(),
    policy_preset: name.nullish().describe('The default is `default`.'),
    mode: word(MODES).nullish(),
  }),
  response: z.object({
    action: z.string().describe('After the mode is applied.'),
    original_action: z.string(),
    reason: z.string(),
    policy_id: z.string(),
    severity: z.string(),
    mode: z.string(),
  }),
});

export type SignedIn = z.output<typeof session>;
export type SystemStatus = z.output<typeof status>;

export const CONSOLE_ROUTES = [sessionStart, sessionGet, sessionEnd, systemStatus, builtInPresets, simulateTool];
