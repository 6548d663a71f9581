import type {
  DecideRequest,
  DecideResponse,
  FoundKind,
  PolicyChoice,
  RedactRequest,
  RedactResponse,
  ToolUse,
  ToolVerdict,
} from '@sallyport/contracts/proto';
import { categoryOf } from '@sallyport/detection/rules';
import { isJson } from '@sallyport/platform/json';
import {
  type DecideData,
  inMode,
  type Outcome,
  type PolicyChoice as ChoiceFields,
  type RedactData,
  type ToolGuard,
  type ToolPreset,
} from '@sallyport/policy/tools';
import { LRUCache } from 'lru-cache';

export type Task = { readonly decide: DecideRequest } | { readonly redact: RedactRequest };

/** The tool guard's work, on whichever thread calls it. */
export class Judge {
  private readonly labels = new LRUCache<string, string>({ max: 1000 });

  constructor(private readonly guard: ToolGuard) {}

  run(task: Task): DecideResponse | RedactResponse {
    if ('decide' in task) {
      const [fields, presets] = parsed(task.decide.choice);
      return { verdicts: task.decide.calls.map((call) => this.decide(call, fields, presets)) };
    }
    const { result, choice } = task.redact;
    const [fields, presets] = parsed(choice);
    return {
      verdict: this.verdictOf(
        this.guard.redact({ ...fields, tool_name: result.toolName, result: result.json }, presets),
      ),
    };
  }

  /** A model may write arguments that are not JSON. A lenient client could still run them, so what cannot be read is blocked. */
  private decide({ toolName, json, capabilities }: ToolUse, fields: ChoiceFields, presets: ToolPreset[]): ToolVerdict {
    const isReadable = isJson(json.trim() || '{}');
    const outcome = this.guard.decide(
      { ...fields, tool_name: toolName, capabilities, args: isReadable ? json : '{}' },
      presets,
    );
    if (isReadable || outcome.data.original_action === 'block') return this.verdictOf(outcome);
    const unreadable = {
      original_action: 'block',
      reason: 'arguments_unreadable',
      policy_id: 'arguments',
      severity: 'high',
    } as const;
    return this.verdictOf({
      ...outcome,
      data: { ...outcome.data, ...unreadable, action: inMode('block', outcome.data.mode) },
    });
  }

  private verdictOf({ data, found }: Outcome<DecideData | RedactData>): ToolVerdict {
    return {
      effect: data.action,
      originalEffect: data.original_action,
      reason: data.reason,
      policyId: data.policy_id,
      severity: data.severity,
      mode: data.mode,
      redactedJson: 'redacted_args' in data ? data.redacted_args : data.redacted_result,
      found: Object.entries(found).map(([label, count]) => kindOf(label, count)),
      recordedTool: this.cleaned(data.tool_name),
      recordedReason: this.cleaned(data.reason),
    };
  }

  private cleaned(label: string): string {
    const redact = (): string =>
      this.guard.redact({ result: JSON.stringify(label), policy: { pii_action: 'warn' } }).data.redacted_result;
    if (label.length > 256) return '[TOO_LONG]';
    const cleaned = this.labels.get(label) ?? (JSON.parse(redact()) as string);
    this.labels.set(label, cleaned);
    return cleaned;
  }
}

function parsed({ fields, presets }: PolicyChoice): [ChoiceFields, ToolPreset[]] {
  return [JSON.parse(fields) as ChoiceFields, JSON.parse(presets) as ToolPreset[]];
}

/** The audit log knows a value by one type, whichever route found it. */
function kindOf(label: string, count: number): FoundKind {
  const type = label === 'EMAIL' ? 'EMAIL_ADDRESS' : label.endsWith('PHONE') ? 'PHONE_NUMBER' : label;
  return { type, category: categoryOf(type) ?? 'personal', count };
}
