import type { OutputRequest, ToolViolation } from '@sallyport/contracts/http-api';
import { isJsonObject } from '@sallyport/platform/json';
import { objectsIn } from './json-objects';

type Expect = NonNullable<OutputRequest['expect']>;

interface ToolCall {
  readonly tool: string;
  readonly args: unknown;
}

const MAX_VIOLATIONS = 100;
const MAX_NAME_LENGTH = 200;

/** Where the OpenAI formats put calls. */
const CALL_HOLDERS = ['tool_calls', 'function', 'function_call'];

function parsed(text: string): unknown {
  try {
    return JSON.parse(text.trim());
  } catch {
    return undefined;
  }
}

/** The output as JSON, with or without a fence around it. Undefined if it is not JSON. */
export function jsonOf(output: string): unknown {
  const text = output.trim();
  const inside = /^```(?:json\w*)?([^]*)```$/i.exec(text)?.[1];
  return parsed(inside ?? text);
}

/** Calls count at the top, in lists, and at any depth under OpenAI's names. Other objects are data. */
function* callsIn(root: unknown): Generator<ToolCall> {
  const queue = [{ value: root, mayCall: true, mustCall: false }];
  for (const { value, mayCall, mustCall } of queue) {
    if (Array.isArray(value)) for (const item of value as unknown[]) queue.push({ value: item, mayCall, mustCall });
    if (!isJsonObject(value)) continue;
    const args = ['args', 'arguments', 'input', 'parameters']
      .filter((name) => name in value)
      .map((name) => value[name]);
    const named = mustCall || 'arguments' in value || 'args' in value || value.type === 'tool_use';
    const tools = [mayCall && value.tool, (mayCall || value.type === 'tool_use') && named && value.name].filter(
      (tool) => typeof tool === 'string',
    );
    for (const tool of tools) for (const each of args.length > 0 ? args : [{}]) yield { tool, args: each };
    for (const [name, member] of Object.entries(value)) {
      const holds = CALL_HOLDERS.includes(name);
      if (holds || tools.length === 0) queue.push({ value: member, mayCall: holds, mustCall: holds });
    }
  }
}

/** The first violations, each once. */
export function toolViolations(output: string, expect: Expect): ToolViolation[] {
  const violations = new Map<string, ToolViolation>();
  for (const { tool, field, reason } of violationsIn(output, expect)) {
    const violation = { tool: tool.slice(0, MAX_NAME_LENGTH), field: field?.slice(0, MAX_NAME_LENGTH), reason };
    if (violations.set(JSON.stringify(violation), violation).size === MAX_VIOLATIONS) break;
  }
  return [...violations.values()];
}

function* violationsIn(output: string, { allowedTools, toolFields }: Expect): Generator<ToolViolation> {
  if (!allowedTools && !toolFields) return;
  const allowed = allowedTools && new Set(allowedTools);
  const fieldsByTool = new Map(Object.entries(toolFields ?? {}).map(([tool, fields]) => [tool, new Set(fields)]));
  // A client may act on JSON wherever it stands: in a fence, between tags, a line each, or amid prose.
  for (const { tool, args } of callsIn(jsonOf(output) ?? objectsIn(output).map(parsed))) {
    const fields = fieldsByTool.get(tool);
    if (allowed && !allowed.has(tool)) yield { tool, reason: 'tool_not_allowed' };
    else if (fields) yield* fieldViolations({ tool, args }, fields);
  }
}

function* fieldViolations({ tool, args }: ToolCall, allowed: ReadonlySet<string>): Generator<ToolViolation> {
  const members = typeof args === 'string' ? parsed(args || '{}') : (args ?? {});
  if (!isJsonObject(members)) yield { tool, reason: 'arguments_unreadable' };
  else
    for (const field of Object.keys(members))
      if (!allowed.has(field)) yield { tool, field, reason: 'field_not_allowed' };
}
