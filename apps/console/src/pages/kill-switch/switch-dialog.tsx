import type { SWITCH_REASONS } from '@sallyport/contracts/http-api';
import { useState } from 'react';
import { Field } from '../../forms/fields';
import { type FieldSpec, optionsOf } from '../../forms/spec';
import { words } from '../../text/format';
import { Confirm } from '../../ui/dialog';

export interface Switching {
  readonly verb: 'disable' | 'enable';
  readonly name: string;
  /** Gives the path of its switch. */
  readonly locate: () => Promise<string>;
  readonly isUnlisted?: boolean;
  readonly isProvider?: boolean;
  readonly fallbacks?: readonly string[];
}

const REASONS: (typeof SWITCH_REASONS)[number][] = ['security_event', 'cost_runaway', 'maintenance', 'other'];
const REASON: FieldSpec = {
  name: 'reason',
  label: 'Reason, for the audit log',
  kind: 'radios',
  options: optionsOf(REASONS),
};

function consequence({ verb, isProvider, fallbacks }: Switching): string {
  if (verb === 'enable') return `Requests will reach ${isProvider ? 'all of its models' : 'it'} again at once.`;
  if (isProvider)
    return 'No gateway will start a request to any of its models, listed or not. Those with no fallback elsewhere are refused.';
  if (!fallbacks) return 'No gateway will start a request to it.';
  return `No gateway will start a request to it. Its requests will ${fallbacks.length > 0 ? `fall back to ${fallbacks.join(', then ')}` : 'be refused, since it has no fallback'}.`;
}

export function SwitchDialog({ onClose, ...switching }: Switching & { onClose: () => void }) {
  const { verb, name, locate, isUnlisted } = switching;
  const [reason, setReason] = useState<unknown>(REASONS[0]);
  const isStop = verb === 'disable';
  return (
    <Confirm
      title={`${words(verb)} ${name}?`}
      verb={`${words(verb)} now`}
      kind={isStop ? 'danger' : 'primary'}
      change={{ method: 'POST', path: async () => `${await locate()}/${verb}`, body: isStop ? { reason } : {} }}
      done={`${name} is ${verb}d`}
      onClose={onClose}
    >
      <p>{consequence(switching)}</p>
      {isUnlisted && <p className="muted">It is added to the listed models, to get a switch of its own.</p>}
      {isStop && <Field spec={REASON} value={reason} onChange={setReason} />}
    </Confirm>
  );
}
