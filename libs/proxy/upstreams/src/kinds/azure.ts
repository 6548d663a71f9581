import type { Api } from '@sallyport/proxy/formats';
import type { Upstream } from '../upstream';
import { OPENAI_COMPATIBLE } from './openai';

export const AZURE: Upstream = {
  ...OPENAI_COMPATIBLE,
  budgetField: 'max_completion_tokens',
  pathOf: (basePath, api, model, baseUrl) => `${rootPath(basePath, api, model, baseUrl)}/${api}`,
  sign: ({ headers }, { key }) => Promise.resolve(key ? { 'api-key': key, ...headers } : headers),
};

/**
 * If `base_url` has an `api-version`, each deployment has a path of its own, except for the Responses API. Without one,
 * Azure's v1 API is used.
 */
function rootPath(base: string, api: Api, model: string, { searchParams }: URL): string {
  if (/\/v1$|\/deployments\//.test(base)) return api === 'responses' ? base.replace(/\/deployments\/.*/, '') : base;
  const root = base.endsWith('/openai') ? base : `${base}/openai`;
  if (!searchParams.has('api-version')) return `${root}/v1`;
  return api === 'responses' ? root : `${root}/deployments/${encodeURIComponent(model)}`;
}
