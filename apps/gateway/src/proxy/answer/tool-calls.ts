import { RequestError, type ToolVerdict } from '@sallyport/contracts/proto';
import type { DecisionFields } from '@sallyport/platform/audit-records';
import type { ToolCall } from '@sallyport/proxy/formats';
import { toolDecisionOf, type ToolguardClient } from '../../inspection/toolguard-client';
import { Block } from '../blocks';
import type { ProxyContext } from '../proxy-context';

const MAX_RECORDED = 100;
const EFFECTS = ['allow', 'warn', 'block'];

/**
 * Holds a model's tool calls to the organization's tool policy, and throws a `Block` if one fails it. Each is judged as
 * the model wrote it and as the client would get it, since redaction could both hide a violation and create one.
 */
export async function judgeToolCalls(
  toolguard: ToolguardClient,
  context: ProxyContext,
  written: readonly ToolCall[],
  edited: readonly ToolCall[],
): Promise<void> {
  const { exchange } = context;
  const { tool_policy, enforcement, on_detector_failure } = exchange.principal.org.settings;
  if (!tool_policy || written.length === 0) return;
  const isMonitoring = enforcement === 'monitor';
  const changed = edited.flatMap((call, index) =>
    call.name === written[index]?.name && call.args === written[index].args ? [] : { call, index },
  );
  const calls = [...written, ...changed.map(({ call }) => call)].map(({ name, args }) => ({
    toolName: name,
    json: args,
    capabilities: [],
  }));

  const all = await toolguard
    .decide(exchange, { policy_preset: tool_policy.preset, mode: tool_policy.mode }, calls)
    .catch(() => undefined);
  if (!all) {
    const { inspected } = context;
    context.inspected = { ...inspected, degraded: [...new Set([...inspected.degraded, 'toolguard'])] };
    if (isMonitoring || on_detector_failure === 'open') return;
    throw new RequestError(
      'unavailable',
      'the tool calls could not be inspected: toolguard failed',
      'inspection_unavailable',
    );
  }
  const verdicts = all.slice(0, written.length);
  changed.forEach(({ index }, at) => {
    const second = all[written.length + at];
    if (second && severityOf(second) > severityOf(verdicts[index])) verdicts[index] = second;
  });

  const refused = verdicts.find(({ effect }) => effect === 'block');
  // A stream's calls are judged one by one, and share a record.
  context.toolVerdicts = context.toolVerdicts
    .concat(verdicts)
    .sort((a, b) => severityOf(b) - severityOf(a))
    .slice(0, MAX_RECORDED);
  if (!refused || isMonitoring) return;
  throw new Block(
    `The tool policy does not allow the model's call to ${refused.recordedTool}: ${refused.recordedReason}`,
    {
      action: 'BLOCK',
      code: 'tool_blocked',
      blockReason: 'tool_policy',
    },
  );
}

/** Returns what the tool policy adds to the record. */
export function toolFields({ exchange, toolVerdicts }: ProxyContext): Partial<DecisionFields> {
  const { tool_policy, enforcement } = exchange.principal.org.settings;
  if (!tool_policy || toolVerdicts.length === 0) return {};
  const isEnforced = enforcement === 'enforce' && toolVerdicts.some(({ effect }) => effect === 'block');
  return {
    tool_preset: tool_policy.preset,
    tool_decisions: toolVerdicts.map(toolDecisionOf),
    ...(toolVerdicts[0]?.originalEffect === 'block' && !isEnforced && { would_be: 'BLOCK' }),
  };
}

function severityOf(verdict: ToolVerdict | undefined): number {
  return EFFECTS.indexOf(verdict?.originalEffect ?? '');
}
