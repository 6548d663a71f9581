import { z } from 'zod';
import { word } from './fields';
import { route, type Route } from './route';

export const SWITCH_REASONS = ['maintenance', 'cost_runaway', 'security_event', 'other'] as const;

const reason = word(SWITCH_REASONS);
const common = { tag: 'Kill switch', role: 'admin' } as const;
const disabling = { ...common, methods: ['POST'], body: z.object({ reason }) } as const;
const enabling = { ...common, methods: ['POST'], body: z.object({ reason: reason.nullish() }) } as const;

const providerState = z.object({
  provider: z.string(),
  kill_switch_active: z.boolean().describe('Every one of its catalogued models is switched off.'),
  model_count: z.int(),
  disabled_count: z.int(),
  disabled_reason: z.string().nullable(),
});

const providerDetail = providerState.extend({
  unlisted_models: z
    .object({ kill_switch_active: z.boolean(), disabled_reason: z.string().nullable() })
    .nullable()
    .describe('The state of the models outside the catalogue. Null if the provider allows none.'),
});

const modelState = z.object({
  id: z.string(),
  provider: z.string(),
  model_id: z.string(),
  display_name: z.string(),
  is_active: z.boolean(),
  kill_switch_active: z.boolean(),
  kill_switch_disabled_at: z.string().nullable(),
  disabled_reason: z.string().nullable(),
});

export type ProviderSwitch = z.output<typeof providerState>;
export type ProviderSwitchDetail = z.output<typeof providerDetail>;
export type ModelSwitch = z.output<typeof modelState>;

const PATH = '/api/admin/kill-switch';

export const killSwitch = {
  providers: route({
    ...common,
    id: 'switch_provider_list',
    methods: ['GET'],
    path: `${PATH}/providers`,
    summary: "List each provider's state",
    response: z.array(providerState),
  }),
  provider: route({
    ...common,
    id: 'switch_provider_get',
    methods: ['GET'],
    path: `${PATH}/providers/{provider}`,
    summary: "Read a provider's state, and that of its unlisted models",
    response: providerDetail,
  }),
  disableProvider: route({
    ...disabling,
    id: 'switch_provider_disable',
    path: `${PATH}/providers/{provider}/disable`,
    summary: 'Stop all requests to a provider, unlisted and later models too',
    response: z.object({ provider: z.string(), models_disabled: z.int(), disabled_at: z.string() }),
  }),
  enableProvider: route({
    ...enabling,
    id: 'switch_provider_enable',
    path: `${PATH}/providers/{provider}/enable`,
    summary: 'Resume all requests to a provider',
    response: z.object({ provider: z.string(), models_enabled: z.int(), enabled_at: z.string() }),
  }),
  models: route({
    ...common,
    id: 'switch_model_list',
    methods: ['GET'],
    path: `${PATH}/models`,
    summary: "List each model's state",
    response: z.array(modelState),
  }),
  model: route({
    ...common,
    id: 'switch_model_get',
    methods: ['GET'],
    path: `${PATH}/models/{id}`,
    summary: "Read a model's state",
    response: modelState,
  }),
  disableModel: route({
    ...disabling,
    id: 'switch_model_disable',
    path: `${PATH}/models/{id}/disable`,
    summary: 'Stop requests to one model',
    response: modelState,
  }),
  enableModel: route({
    ...enabling,
    id: 'switch_model_enable',
    path: `${PATH}/models/{id}/enable`,
    summary: 'Resume requests to one model',
    response: modelState,
  }),
};

/** The gateway checks these and passes them on to the kill-switch service. */
export const KILL_SWITCH_ROUTES: readonly Route[] = Object.values(killSwitch);
