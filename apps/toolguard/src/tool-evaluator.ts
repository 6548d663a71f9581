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
  type PolicyChoice as ChoiceFields,
  type RedactData,
  type ToolGuard,
  type ToolGuardResult,
  type ToolPreset,
} from '@sallyport/policy/tools';
import { LRUCache } from 'lru-cache';

export type Task = { readonly decide: DecideRequest } | { readonly redact: RedactRequest };

/** Decides on tool calls and redacts tool results. The service runs it on the event loop or in a worker. */
export class ToolEvaluator {
  private readonly labels = new LRUCache<string, string>({ max: 1000 });

  constructor(private readonly guard: ToolGuard) {}

  run(task: Task): DecideResponse | RedactResponse {
    if ('decide' in task) {
      const [fields, presets] = parseChoice(task.decide.choice);
      return { verdicts: task.decide.calls.map((call) => this.decide(call, fields, presets)) };
    }
    const { result, choice } = task.redact;
    const [fields, presets] = parseChoice(choice);
    return {
      verdict: this.verdictOf(
        this.guard.redact({ ...fields, tool_name: result.toolName, result: result.json }, presets),
      ),
    };
  }

  /**
   * Arguments that are not valid JSON are blocked: a model may write them, and a lenient client could still run them.
   */
  private decide({ toolName, json, capabilities }: ToolUse, fields: ChoiceFields, presets: ToolPreset[]): ToolVerdict {
    const isReadable = isJson(json.trim() || '{}');
    const result = this.guard.decide(
      { ...fields, tool_name: toolName, capabilities, args: isReadable ? json : '{}' },
      presets,
    );
    if (isReadable || result.data.original_action === 'block') return this.verdictOf(result);
    const unreadable = {
      original_action: 'block',
      reason: 'arguments_unreadable',
      policy_id: 'arguments',
      severity: 'high',
    } as const;
    return this.verdictOf({
      ...result,
      data: { ...result.data, ...unreadable, action: inMode('block', result.data.mode) },
    });
  }

  private verdictOf({ data, found }: ToolGuardResult<DecideData | RedactData>): ToolVerdict {
    return {
      effect: data.action,
      originalEffect: data.original_action,
      reason: data.reason,
      policyId: data.policy_id,
      severity: data.severity,
      mode: data.mode,
      redactedJson: 'redacted_args' in data ? data.redacted_args : data.redacted_result,
      found: Object.entries(found).map(([label, count]) => kindOf(label, count)),
      recordedTool: this.redactLabel(data.tool_name),
      recordedReason: this.redactLabel(data.reason),
    };
  }

  private redactLabel(label: string): string {
    const redact = (): string =>
      this.guard.redact({ result: JSON.stringify(label), policy: { pii_action: 'warn' } }).data.redacted_result;
    if (label.length > 256) return '[TOO_LONG]';
    const redactLabel = this.labels.get(label) ?? (JSON.parse(redact()) as string);
    this.labels.set(label, redactLabel);
    return redactLabel;
  }
}

function parseChoice({ fields, presets }: PolicyChoice): [ChoiceFields, ToolPreset[]] {
  return [JSON.parse(fields) as ChoiceFields, JSON.parse(presets) as ToolPreset[]];
}

/** Maps a profile's label to the scanner's finding type, so that the audit log uses one type on every route. */
function kindOf(label: string, count: number): FoundKind {
  const type = label === 'EMAIL' ? 'EMAIL_ADDRESS' : label.endsWith('PHONE') ? 'PHONE_NUMBER' : label;
  return { type, category: categoryOf(type) ?? 'personal', count };
}
