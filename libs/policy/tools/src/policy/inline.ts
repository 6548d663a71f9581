import { RequestError } from '@sallyport/contracts/proto';
import type { z } from 'zod';

import { type ToolPolicy, toolPolicySchema } from './schema';

const MAX_PROBLEMS = 5;
const MAX_NAME_LENGTH = 80;

export function invalid(message: string): RequestError {
  return new RequestError('invalid', message, 'invalid_request');
}

/** Validates a policy that came with a request. The error names the bad fields, and never quotes a value. */
export function parseInlinePolicy(policy: unknown): ToolPolicy {
  const result = toolPolicySchema.safeParse(policy);
  if (result.success) return result.data;
  throw invalid(result.error.issues.flatMap(problemsOf).slice(0, MAX_PROBLEMS).join('; '));
}

function problemsOf(issue: z.core.$ZodIssue): string[] {
  const field = (...more: string[]): string =>
    ['policy', ...issue.path, ...more].map((step) => String(step).slice(0, MAX_NAME_LENGTH)).join('.');
  switch (issue.code) {
    case 'unrecognized_keys':
      return issue.keys.map((key) => `${field(key)} is not a known field`);
    case 'invalid_value':
      return [`${field()} must be one of ${issue.values.map(String).join(', ')}`];
    case 'custom':
      return [`${field()} ${issue.message}`];
    default:
      return [`${field()}: ${issue.message}`];
  }
}
