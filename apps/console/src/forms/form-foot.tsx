import type { ReactNode } from 'react';
import { Button } from '../ui/button';
import { GeneralProblem } from './fields';
import type { Form } from './use-form';

interface Props {
  readonly form: Form;
  readonly isSaving: boolean;
  readonly onCancel: () => void;
  /** The buttons that follow Cancel. */
  readonly children: ReactNode;
}

export function FormFoot({ form, isSaving, onCancel, children }: Props) {
  return (
    <div className="dialog-foot">
      <GeneralProblem form={form} />
      <Button isDisabled={isSaving} onPress={onCancel}>
        Cancel
      </Button>
      {children}
    </div>
  );
}
