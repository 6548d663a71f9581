import { LoaderCircle, type LucideIcon } from 'lucide-react';
import { Button as AriaButton, type ButtonProps } from 'react-aria-components';

interface Props extends Omit<ButtonProps, 'children' | 'className'> {
  readonly kind?: 'plain' | 'primary' | 'danger' | 'warning' | 'quiet';
  readonly icon?: LucideIcon;
  /** Without it, the button needs an `aria-label`. */
  readonly children?: string;
}

/**
 * A pending button keeps the focus, and neither acts nor submits. React Aria's own `isPending` is not used: it announces
 * the button by its id, which leaves a nameless image in the page once the button has gone.
 */
const PENDING: ButtonProps = { 'aria-disabled': true, onPress: undefined, onClick: (event) => event.preventDefault() };

export function Button({ kind = 'plain', icon, isPending, children, ...props }: Props) {
  const Icon = isPending ? LoaderCircle : icon;
  return (
    <AriaButton {...props} {...(isPending && PENDING)} className={`button ${kind}${children ? '' : ' icon-only'}`}>
      {Icon && <Icon aria-hidden className={isPending ? 'spin' : undefined} />}
      {children}
    </AriaButton>
  );
}
