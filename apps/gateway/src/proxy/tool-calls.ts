import { RequestError, type ToolVerdict } from '@sallyport/contracts/proto';
import type { ToolCall } from '@sallyport/proxy/formats';
import { toolDecisionOf, type ToolguardClient } from '../inspection/toolguard-client';
import { Block } from './blocks';
import type { ProxyContext } from './proxy-context';

const MAX_RECORDED = 100;
const EFFECTS = ['allow', 'warn', 'block'];

/**
 * Holds a model's tool calls to the organization's tool policy, and throws a `Block` if one fails it. Each is judged as
 * the model wrote it and as the client would get it, so that redaction can neither hide a fault nor make one unseen.
 */
export async function judgeToolCalls(
  toolguard: ToolguardClient,
  passage: ProxyContext,
  written: readonly ToolCall[],
  edited: readonly ToolCall[],
): Promise<void> {
  const { exchange, ruling } = passage;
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
    passage.follow(ruling.amended({ degraded: [...new Set([...ruling.degraded, 'toolguard'])] }));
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
  const worst = passage.toolVerdicts
    .concat(verdicts)
    .sort((a, b) => severityOf(b) - severityOf(a))
    .slice(0, MAX_RECORDED);
  const isSpared = worst[0]?.originalEffect === 'block' && (isMonitoring || !refused);
  passage.toolVerdicts = worst;
  passage.tools = {
    tool_preset: tool_policy.preset,
    tool_decisions: worst.map(toolDecisionOf),
    ...(isSpared && { would_be: 'BLOCK' }),
  };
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

function severityOf(verdict: ToolVerdict | undefined): number {
  return EFFECTS.indexOf(verdict?.originalEffect ?? '');
}
