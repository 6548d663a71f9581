// The lists that several pages read, to offer as choices or to put names to ids. All but the status need an admin.
import type { SystemStatus } from '@sallyport/contracts/http-api';
import { MODEL_TYPES } from '@sallyport/contracts/proto';
import type { UseQueryResult } from '@tanstack/react-query';
import type { Option } from '../forms/spec';
import { withQuery } from './client';
import { useList, useRead } from './hooks';
import { useCan, useOrgPath } from './session';
import type { DlpRule, Model, Named } from './types';

export const PATHS = {
  keys: '/api/admin/keys',
  users: '/api/admin/users',
  groups: '/api/admin/groups',
  agents: '/api/admin/agents',
  orgs: '/api/admin/orgs',
  providers: '/api/admin/providers',
  models: '/api/admin/models',
  sinks: '/api/admin/siem-sinks',
  dlpRules: '/api/admin/dlp-rules',
  filters: '/api/admin/content-filters',
  presets: '/api/admin/tool-presets',
  builtInPresets: '/api/admin/tool-presets/built-in',
  approvals: '/api/admin/approvals',
  log: '/api/admin/audit-logs',
  killSwitch: '/api/admin/kill-switch',
};

function useAdminList<T>(path: string): T[] {
  return (
    useList<T>(path, { enabled: useCan('admin'), aside: `the list ${path.replace('/api/admin/', '')}` }).data ?? []
  );
}

/** As many names as are sure to fit in a URL. */
const ASKED_MODELS = 18;

/** It covers the listed models, and the first of those in `busiestFirst`. */
export function useStatus(everyMs = 30_000, busiestFirst: readonly string[] = []): UseQueryResult<SystemStatus> {
  const unlisted = busiestFirst.slice(0, ASKED_MODELS).sort().join(',');
  return useRead(withQuery('/api/admin/status', { unlisted }), {
    enabled: useCan('reviewer'),
    everyMs,
    aside: "the gateway's status",
  });
}

export function usePendingCount(): number | undefined {
  const options = { enabled: useCan('reviewer'), everyMs: 15_000, aside: 'the number of held requests' };
  return useRead<{ total: number }>(`${PATHS.approvals}?status=PENDING&limit=1`, options).data?.total;
}

export function useIdOptions(path: string): Option[] {
  return useAdminList<Named>(path).map(({ id, name }) => ({ value: id, label: name }));
}

export function useNameOptions(path: string): Option[] {
  return useAdminList<Named>(path).map(({ name }) => ({ value: name, label: name }));
}

export type Namer = (id: string) => string;

/** An id that has no name here, as for a reviewer or once its object is deleted, is shown as it is. */
export function useNames(path: string): Namer {
  const items = useAdminList<Named>(path);
  return (id) => items.find((item) => item.id === id)?.name ?? id;
}

export function useRulesPath(): string {
  return `${useOrgPath()}/policy-rules`;
}

export function fullName({ provider, model_id }: Pick<Model, 'provider' | 'model_id'>): string {
  return `${provider}/${model_id}`;
}

/** What a list of models takes beside its options. */
export const UNLISTED_MODEL = { pattern: /^[^/]+\/.+$/, prompt: 'Search, or type provider/model' };

export function useModelOptions(): Option[] {
  return useAdminList<Model>(PATHS.models).map((model) => ({ value: fullName(model), label: fullName(model) }));
}

export function usePresetOptions(): Option[] {
  return [...useNameOptions(PATHS.presets), ...useNameOptions(PATHS.builtInPresets)];
}

export function useFindingTypeOptions(): Option[] {
  const found = useAdminList<DlpRule>(PATHS.dlpRules).map(({ custom_entity_type }) => custom_entity_type);
  return [...new Set([...found, ...Object.keys(MODEL_TYPES), 'CANARY'])]
    .sort()
    .map((value) => ({ value, label: value }));
}
