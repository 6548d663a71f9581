import type { PolicyChoice } from './policy/resolve';
import type { Action, Mode } from './policy/schema';

export type Severity = 'low' | 'medium' | 'high';

export interface DecideRequest extends PolicyChoice {
  readonly tool_name: string;
  /** The arguments as JSON text. Missing or blank arguments count as `{}`. */
  readonly args?: string;
  readonly capabilities?: readonly string[] | null;
}

export interface RedactRequest extends PolicyChoice {
  readonly tool_name?: string | null;
  /** The result as JSON text, so a plain string includes its quotes. */
  readonly result: string;
}

/** What one check decides about a call, before the policy's mode is applied. */
export interface StepDecision {
  readonly action: Action;
  readonly reason: string;
  readonly policy_id: string;
  readonly severity: Severity;
}

export interface DecideData extends StepDecision {
  readonly tool_name: string;
  /** The redacted arguments as JSON text. */
  readonly redacted_args: string;
  readonly capabilities: readonly string[];
  readonly original_action: Action;
  readonly mode: Mode;
}

export interface RedactData extends Omit<StepDecision, 'action'> {
  readonly action: 'allow' | 'warn' | 'redact_result';
  readonly tool_name: string;
  /** The redacted result as JSON text. */
  readonly redacted_result: string;
  readonly original_action: RedactData['action'];
  readonly mode: Mode;
}

export interface ToolGuardResult<Data> {
  readonly data: Data;
  /** How many values were redacted under each label. */
  readonly found: Readonly<Record<string, number>>;
}

/** Serializes a response's `data`. The redacted value is JSON text already, so it is embedded unchanged. */
export function dataJson(data: DecideData | RedactData): string {
  const members = Object.entries(data).map(([key, value]) => {
    const isJson = key === 'redacted_args' || key === 'redacted_result';
    return `"${key}":${isJson ? String(value) : JSON.stringify(value)}`;
  });
  return `{${members.join(',')}}`;
}
