import { RequestError } from '@sallyport/contracts/proto';
import type { z } from 'zod';

const MAX_PROBLEMS = 5;
const MAX_NAME_LENGTH = 80;

const TYPE_NAMES: Record<string, string> = {
  array: 'a list',
  boolean: 'true or false',
  int: 'a whole number',
  object: 'an object',
  record: 'an object',
};

export interface Problem {
  readonly path: readonly PropertyKey[];
  readonly message: string;
}

/** Validates a value. The error names each bad field but quotes no value, since any value may be a secret. */
export function parse<T>(schema: z.ZodType<T>, value: unknown, whole = 'the body'): T {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const problems = problemsOf(schema, value);
  const told = problems.slice(0, MAX_PROBLEMS).map(({ path, message }) => `${pathText(path) || whole} ${message}`);
  if (problems.length > told.length) told.push(`and ${problems.length - told.length} more`);
  const [first] = problems;
  const field = first?.path[0];
  const code = first?.message === 'is required' && first.path.length === 1 ? 'missing' : 'invalid';
  throw new RequestError(
    'invalid',
    told.join('; '),
    `${code}:${typeof field === 'string' && /^\w{1,40}$/.test(field) ? field : ''}`,
  );
}

export function problemsOf(schema: z.ZodType, value: unknown): Problem[] {
  const issues = schema.safeParse(value, { error: describe }).error?.issues ?? [];
  return issues.flatMap((issue) =>
    issue.code === 'unrecognized_keys'
      ? issue.keys.map((key) => ({ path: [...issue.path, key], message: 'is not a known field' }))
      : [issue],
  );
}

export function pathText(path: readonly PropertyKey[]): string {
  const steps = path.map((step) =>
    typeof step === 'number' ? `[${step}]` : `.${String(step).slice(0, MAX_NAME_LENGTH)}`,
  );
  return steps.join('').replace(/^\./, '');
}

function describe(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.input === undefined) return 'is required';
  switch (issue.code) {
    case 'invalid_type':
      return `must be ${TYPE_NAMES[issue.expected] ?? `a ${issue.expected}`}`;
    case 'invalid_value':
      return `must be one of ${issue.values.map(String).join(', ')}`;
    case 'too_small':
      if (issue.origin !== 'string' && issue.origin !== 'array') return `must be at least ${issue.minimum}`;
      return issue.minimum === 1 ? 'must not be empty' : `must have at least ${issue.minimum} ${unitOf(issue.origin)}`;
    case 'too_big':
      if (issue.origin !== 'string' && issue.origin !== 'array') return `must be at most ${issue.maximum}`;
      return `must have at most ${issue.maximum} ${unitOf(issue.origin)}`;
    default:
      return 'is not valid';
  }
}

function unitOf(origin: string): string {
  return origin === 'string' ? 'characters' : 'entries';
}
