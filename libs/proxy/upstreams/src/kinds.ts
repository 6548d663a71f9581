import type { ProviderKind } from '@sallyport/contracts/http-api';

/** The end of an API's path. */
export type Api = 'chat/completions' | 'responses' | 'embeddings' | 'messages' | 'messages/count_tokens';

/** How one kind of provider is called. */
export interface Kind {
  readonly baseUrl?: string;
  readonly speaks: 'openai' | 'anthropic';
  /** OpenAI's reasoning models refuse the older field, and many other servers ignore the newer. */
  readonly budgetField: 'max_tokens' | 'max_completion_tokens';
  readonly headers?: Readonly<Record<string, string>>;
  keyHeader(key: string): Record<string, string>;
  /** What stands before an API's own path. `base` is the path of `base_url`, with no slash at its end. */
  rootPath(base: string, api: Api, model: string, url: URL): string;
}

const compatible: Kind = {
  speaks: 'openai',
  budgetField: 'max_tokens',
  keyHeader: (key) => ({ authorization: `Bearer ${key}` }),
  rootPath: (base) => base,
};

/** With an `api-version` in `base_url`, Azure has a path for each deployment, but for responses. Without one, its v1 API is used. */
function azurePath(base: string, api: Api, model: string, { searchParams }: URL): string {
  if (/\/v1$|\/deployments\//.test(base)) return api === 'responses' ? base.replace(/\/deployments\/.*/, '') : base;
  const root = base.endsWith('/openai') ? base : `${base}/openai`;
  if (!searchParams.has('api-version')) return `${root}/v1`;
  return api === 'responses' ? root : `${root}/deployments/${encodeURIComponent(model)}`;
}

export const KINDS: Record<ProviderKind, Kind> = {
  openai_compatible: compatible,
  openai: { ...compatible, baseUrl: 'https://api.openai.com/v1', budgetField: 'max_completion_tokens' },
  google: {
    ...compatible,
    baseUrl: 'https://generativelanguage.googleapis.com/v1beta/openai',
    // Google's own SDK takes the bare host.
    rootPath: (base) => base.replace(/^(\/v1beta)?$/, '/v1beta/openai'),
  },
  azure: {
    ...compatible,
    budgetField: 'max_completion_tokens',
    keyHeader: (key) => ({ 'api-key': key }),
    rootPath: azurePath,
  },
  anthropic: {
    speaks: 'anthropic',
    baseUrl: 'https://api.anthropic.com',
    budgetField: 'max_tokens',
    // The later version, 2026-10-21, refuses `temperature` and `top_p`, which OpenAI's clients send.
    headers: { 'anthropic-version': '2023-06-01' },
    keyHeader: (key) => ({ 'x-api-key': key }),
    rootPath: (base) => `${base.replace(/\/v1$/, '')}/v1`,
  },
};
