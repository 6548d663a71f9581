import { eventBatches } from '../events';
import type { Upstream } from '../upstream';

/** A client may name another version. The later one, 2026-10-21, refuses `temperature` and `top_p`, which OpenAI's clients send. */
const DEFAULT_VERSION = '2023-06-01';

export const ANTHROPIC: Upstream = {
  speaks: 'anthropic',
  defaultBaseUrl: 'https://api.anthropic.com',
  budgetField: 'max_tokens',
  pathOf: (basePath, api) => `${basePath.replace(/\/v1$/, '')}/v1/${api}`,
  sign: ({ headers }, { key }) =>
    Promise.resolve({ 'anthropic-version': DEFAULT_VERSION, ...headers, ...(key && { 'x-api-key': key }) }),
  decodeStream: eventBatches,
};
