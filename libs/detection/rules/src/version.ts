import { createHash } from 'node:crypto';

import type { Rule } from './rule';

/**
 * A short digest of what rules match and report. The code of validators is left out, since it reads differently after
 * each build tool.
 */
export function versionOf(rules: readonly Rule[]): string {
  const data = JSON.stringify(rules, (key, value: unknown) => {
    if (key === 'description') return undefined;
    return value instanceof RegExp ? String(value) : value;
  });
  return `v${createHash('sha256').update(data).digest('hex').slice(0, 8)}`;
}
