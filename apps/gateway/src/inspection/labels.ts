import type { Json } from '@sallyport/platform/json';
import type { Labels } from '@sallyport/policy/pipeline';

const MAX_LABEL_LENGTH = 256;
const MAX_CONTEXT_BYTES = 64 * 1024;

/** A caller's own words for the audit record. */
export interface GivenLabels {
  readonly agent_id?: string | null;
  readonly user?: string | null;
  readonly tenant?: string | null;
  readonly tool?: string | null;
  readonly context?: unknown;
}

/**
 * Keeps a record small. What does not fit is left out whole: half a secret would no longer be recognised, and so would be stored.
 */
export function boundLabels({ context, ...words }: GivenLabels): Labels | undefined {
  const labels: Labels = {};
  for (const [name, value] of Object.entries(words)) {
    if (value) labels[name] = value.length > MAX_LABEL_LENGTH ? '[TOO_LONG]' : value;
  }
  if (context !== undefined && context !== null) Object.assign(labels, boundContext(context as Json));
  return Object.keys(labels).length > 0 ? labels : undefined;
}

function boundContext(context: Json): Labels {
  if (sizeOf(context) <= MAX_CONTEXT_BYTES) return { context };
  const kept: [string, Json | undefined][] = [];
  let room = MAX_CONTEXT_BYTES;
  for (const entry of typeof context === 'object' && !Array.isArray(context) ? Object.entries(context ?? {}) : []) {
    const size = sizeOf(entry);
    if (size > room) continue;
    kept.push(entry);
    room -= size;
  }
  return { context: Object.fromEntries(kept), context_truncated: true };
}

function sizeOf(value: unknown): number {
  return Buffer.byteLength(JSON.stringify(value));
}
