import { createHash } from 'node:crypto';

import type { Rule } from './rule';

/**
 * A short digest of what the rules match and report. Validators' code is left out, since each build tool prints it
 * differently.
 */
export function versionOf(rules: readonly Rule[]): string {
  const data = JSON.stringify(rules, (key, value: unknown) => {
    if (key === 'description') return undefined;
    return value instanceof RegExp ? String(value) : value;
  });
  return `v${createHash('sha256').update(data).digest('hex').slice(0, 8)}`;
}
