import type { Upstream } from '../upstream';
import { OPENAI_COMPATIBLE } from './openai';

/** Gemini, through its OpenAI-compatible API. */
export const GOOGLE: Upstream = {
  ...OPENAI_COMPATIBLE,
  defaultBaseUrl: 'https://generativelanguage.googleapis.com/v1beta/openai',
  // Google's own SDK takes the bare host, so an admin may give that.
  pathOf: (basePath, api) => `${basePath.replace(/^(\/v1beta)?$/, '/v1beta/openai')}/${api}`,
};
