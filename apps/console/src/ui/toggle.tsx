import { SwitchButton, SwitchField } from 'react-aria-components';
import { type Change, useChange } from '../api/hooks';
import { capitalized } from '../text/format';
import { toast } from './toast';

/** A switch that saves at once. */
export function Toggle({ name, isOn, change }: { name: string; isOn: boolean; change: (isOn: boolean) => Change }) {
  const { mutate, isPending } = useChange();
  const flip = (next: boolean): void =>
    mutate(change(next), {
      onSuccess: () => toast(`${name} is ${next ? 'on' : 'off'}`),
      onError: ({ message }) => toast(capitalized(message), 'bad'),
    });
  return (
    <SwitchField aria-label={`${name} is on`} isSelected={isOn} isReadOnly={isPending} onChange={flip}>
      <SwitchButton className="switch">
        <span className="track" />
      </SwitchButton>
    </SwitchField>
  );
}
