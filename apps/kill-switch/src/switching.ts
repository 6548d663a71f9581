import type { WriteContext } from '@sallyport/platform/admin-rpc';

export interface Switching {
  readonly off: boolean;
  readonly reason?: string | null;
}

export function columnsOf(
  { off, reason }: Switching,
  now: Date,
): { disabled_at: Date | null; disabled_reason: string | null } {
  return off ? { disabled_at: now, disabled_reason: reason ?? null } : { disabled_at: null, disabled_reason: null };
}

/** Whether a switch is not yet as it is asked to be. */
export function changes({ off }: Switching, { disabled_at }: { disabled_at: Date | null }): boolean {
  return off === (disabled_at === null);
}

export function record(
  { note }: WriteContext,
  { off, reason }: Switching,
  provider: string,
  { id, model_id }: { id: string; model_id: string },
): void {
  note({
    action: off ? 'kill_switch_disable' : 'kill_switch_enable',
    object_id: id,
    reason: reason ?? undefined,
    target_provider: provider,
    target_model: model_id,
    model_id,
    // Under the names that the log is filtered by.
    provider,
    model: model_id,
  });
}
