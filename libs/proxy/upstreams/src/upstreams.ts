import type { ProviderKind } from '@sallyport/contracts/http-api';
import { VERSION } from '@sallyport/platform/runtime';
import type { Api } from '@sallyport/proxy/formats';
import type { Target } from './catalog';
import { ANTHROPIC } from './kinds/anthropic';
import { AZURE } from './kinds/azure';
import { GOOGLE } from './kinds/google';
import { OPENAI, OPENAI_COMPATIBLE } from './kinds/openai';
import type { HttpRequest, Upstream } from './upstream';

const UPSTREAMS: Record<ProviderKind, Upstream> = {
  openai: OPENAI,
  openai_compatible: OPENAI_COMPATIBLE,
  google: GOOGLE,
  azure: AZURE,
  anthropic: ANTHROPIC,
};

export function upstreamOf({ provider }: Target): Upstream {
  return UPSTREAMS[provider.kind];
}

/** Addresses a body to one API of a model's provider, and signs it. `clientHeaders` are those that are passed on. */
export async function signedRequest(
  target: Target,
  api: Api,
  body: Uint8Array,
  clientHeaders: HttpRequest['headers'] = {},
): Promise<HttpRequest> {
  const upstream = upstreamOf(target);
  const url = new URL(target.provider.base_url ?? upstream.defaultBaseUrl ?? '');
  url.pathname = upstream.pathOf(url.pathname.replace(/\/+$/, ''), api, target.model, url);
  const headers = { 'content-type': 'application/json', 'user-agent': `sallyport/${VERSION}`, ...clientHeaders };
  return { url, body, headers: await upstream.sign({ url, headers, body }, target.provider) };
}
