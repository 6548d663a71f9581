import type { WriteContext } from '@sallyport/platform/admin-rpc';

export interface SwitchRequest {
  readonly off: boolean;
  readonly reason?: string | null;
}

export function columnsOf(
  { off, reason }: SwitchRequest,
  now: Date,
): { disabled_at: Date | null; disabled_reason: string | null } {
  return off ? { disabled_at: now, disabled_reason: reason ?? null } : { disabled_at: null, disabled_reason: null };
}

/** Whether the request would change the switch's current state. */
export function wouldChange({ off }: SwitchRequest, { disabled_at }: { disabled_at: Date | null }): boolean {
  return off === (disabled_at === null);
}

export function recordSwitch(
  { note }: WriteContext,
  { off, reason }: SwitchRequest,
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
    // The same values again, in the fields that the audit log can be filtered by.
    provider,
    model: model_id,
  });
}
