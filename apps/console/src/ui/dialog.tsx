import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { Dialog as AriaDialog, Heading, Modal, ModalOverlay } from 'react-aria-components';
import { type Change, useChange } from '../api/hooks';
import { Button } from './button';
import { FailedAsides } from './failed-asides';
import { Failure } from './states';
import { toast } from './toast';

interface Props {
  readonly title: string;
  readonly shape?: 'small' | 'medium' | 'wide' | 'drawer';
  readonly role?: 'dialog' | 'alertdialog';
  /** It cannot be closed while a change is on its way, whose answer would be lost. */
  readonly isBusy?: boolean;
  readonly onClose: () => void;
  readonly children: ReactNode;
}

/** Open for as long as it is drawn. Only a drawer closes at a click outside it, since the others hold what was typed. */
export function Dialog({ title, shape = 'medium', role, isBusy, onClose, children }: Props) {
  return (
    <ModalOverlay
      isOpen
      isDismissable={shape === 'drawer'}
      isKeyboardDismissDisabled={isBusy}
      onOpenChange={onClose}
      className={`overlay for-${shape}`}
    >
      <Modal className={`modal ${shape}`}>
        <AriaDialog role={role} className="dialog">
          <div className="dialog-head">
            <Heading slot="title">{title}</Heading>
            <Button kind="quiet" icon={X} aria-label="Close" isDisabled={isBusy} onPress={onClose} />
          </div>
          <FailedAsides />
          {children}
        </AriaDialog>
      </Modal>
    </ModalOverlay>
  );
}

interface ConfirmProps extends Pick<Props, 'title' | 'onClose' | 'children'> {
  readonly verb: string;
  readonly kind?: 'primary' | 'danger';
  readonly change: Change;
  /** What is announced once it is done. */
  readonly done: string;
}

export function Confirm({ title, verb, kind = 'danger', change, done, onClose, children }: ConfirmProps) {
  const { mutate, isPending, error } = useChange();
  const onSuccess = (): void => {
    toast(done);
    onClose();
  };
  return (
    <Dialog title={title} shape="small" role="alertdialog" isBusy={isPending} onClose={onClose}>
      <div className="dialog-body">
        {children}
        <Failure error={error} />
      </div>
      <div className="dialog-foot">
        <Button isDisabled={isPending} onPress={onClose}>
          Cancel
        </Button>
        <Button kind={kind} isPending={isPending} onPress={() => mutate(change, { onSuccess })}>
          {verb}
        </Button>
      </div>
    </Dialog>
  );
}
