import type { PolicyChoice } from './policy/resolve';
import type { Action, Mode } from './policy/schema';

export type Severity = 'low' | 'medium' | 'high';

export interface DecideRequest extends PolicyChoice {
  readonly tool_name: string;
  /** JSON text. Left out or blank, it is `{}`. */
  readonly args?: string;
  readonly capabilities?: readonly string[] | null;
}

export interface RedactRequest extends PolicyChoice {
  readonly tool_name?: string | null;
  /** JSON text, so a string has its quotes. */
  readonly result: string;
}

/** What a step makes of a call, before the mode applies. */
export interface Verdict {
  readonly action: Action;
  readonly reason: string;
  readonly policy_id: string;
  readonly severity: Severity;
}

export interface DecideData extends Verdict {
  readonly tool_name: string;
  /** JSON text. */
  readonly redacted_args: string;
  readonly capabilities: readonly string[];
  readonly original_action: Action;
  readonly mode: Mode;
}

export interface RedactData extends Omit<Verdict, 'action'> {
  readonly action: 'allow' | 'warn' | 'redact_result';
  readonly tool_name: string;
  /** JSON text. */
  readonly redacted_result: string;
  readonly original_action: RedactData['action'];
  readonly mode: Mode;
}

export interface Outcome<Data> {
  readonly data: Data;
  /** How many values were redacted under each label. */
  readonly found: Readonly<Record<string, number>>;
}

/** The `data` of a response as JSON text, with the redacted value set in as it is. */
export function dataJson(data: DecideData | RedactData): string {
  const members = Object.entries(data).map(([key, value]) => {
    const isJson = key === 'redacted_args' || key === 'redacted_result';
    return `"${key}":${isJson ? String(value) : JSON.stringify(value)}`;
  });
  return `{${members.join(',')}}`;
}
