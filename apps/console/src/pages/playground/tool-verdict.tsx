import type { simulateTool } from '@sallyport/contracts/http-api';
import { useTrial } from '../../api/hooks';
import { useOrgPath } from '../../api/session';
import type { AnswerOf } from '../../api/types';
import type { Tone } from '../../text/actions';
import { words } from '../../text/format';
import { Badge } from '../../ui/badge';
import { Card, Facts } from '../../ui/layout';
import { Loaded } from '../../ui/states';

const TONES: Record<string, Tone> = { allow: 'good', warn: 'caution', block: 'bad' };

export function argumentsIn(text = '{}'): { args?: object; problem?: string } {
  try {
    const args: unknown = JSON.parse(text);
    const isObject = typeof args === 'object' && args !== null && !Array.isArray(args);
    return isObject ? { args } : { problem: 'The arguments must be a JSON object' };
  } catch (error) {
    return { problem: `The arguments are not JSON: ${(error as Error).message}` };
  }
}

export function ToolVerdict({ call }: { call?: object }) {
  const query = useTrial<AnswerOf<typeof simulateTool>, object>(`${useOrgPath()}/policy/simulate-tool`, call);
  return (
    <Card title="Tool guard" about="The preset judges the call. Policy, below, judges only the text in it.">
      {call ? (
        <Loaded query={query}>
          {({ answer: { action, original_action, reason, policy_id, severity, mode } }) => (
            <Facts
              facts={{
                Verdict: <Badge tone={TONES[action]}>{words(action)}</Badge>,
                'If enforced': action !== original_action && `${words(original_action)}, but its mode is ${mode}`,
                Reason: `${words(reason)}, ${severity} severity`,
                'Decided by': words(policy_id),
              }}
            />
          )}
        </Loaded>
      ) : (
        <p className="muted">It needs the name of a tool, and arguments that are a JSON object.</p>
      )}
    </Card>
  );
}
