import type { ReactNode } from 'react';
import { call } from '../api/client';
import { useChange } from '../api/hooks';
import { Button } from '../ui/button';
import { Dialog } from '../ui/dialog';
import { toast } from '../ui/toast';
import { Fields } from './fields';
import { FormFoot } from './form-foot';
import type { FieldSpec, Values } from './spec';
import { submitting } from './submitting';
import { type Form, useForm } from './use-form';

/** An object of a collection: one to make, or with an `id` one to change. */
export interface Editing {
  readonly noun: string;
  readonly path: string;
  readonly id?: string;
  /** What a new one gets beside the form's fields. */
  readonly fixed?: Values;
  readonly onClose: () => void;
  readonly onCreated?: (created: Values) => void;
}

export function useSave(
  form: Form,
  { noun, path, id, fixed, onClose, onCreated }: Editing,
): { save: () => void; isSaving: boolean } {
  const { mutate, isPending } = useChange<Values>();
  const save = (): void => {
    if (!form.check()) return;
    if (id && Object.keys(form.changes).length === 0) return onClose();
    mutate(
      id
        ? {
            method: 'PATCH',
            path: `${path}/${id}`,
            body: async () => form.changesOver(await call('GET', `${path}/${id}`)),
          }
        : { method: 'POST', path, body: { ...form.body, ...fixed } },
      {
        onError: form.refuse,
        onSuccess(answer) {
          toast(`The ${noun} is ${id ? 'saved' : 'created'}`);
          onClose();
          if (!id) onCreated?.(answer);
        },
      },
    );
  };
  return { save, isSaving: isPending };
}

interface Props extends Editing {
  readonly title?: string;
  readonly fields: readonly FieldSpec[];
  readonly initial: Values;
  /** Drawn beside the fields. */
  readonly aside?: (form: Form) => ReactNode;
}

export function FormDialog({ title, fields, initial, aside, ...editing }: Props) {
  const { noun, id, onClose } = editing;
  const form = useForm(fields, initial);
  const { save, isSaving } = useSave(form, editing);
  return (
    <Dialog
      title={title ?? `${id ? 'Edit' : 'New'} ${noun}`}
      shape={aside ? 'wide' : 'medium'}
      isBusy={isSaving}
      onClose={onClose}
    >
      <form noValidate onSubmit={submitting(save)}>
        <div className={aside ? 'dialog-body split' : 'dialog-body'}>
          <Fields form={form} />
          {aside && <div className="aside">{aside(form)}</div>}
        </div>
        <FormFoot form={form} isSaving={isSaving} onCancel={onClose}>
          <Button kind="primary" type="submit" isPending={isSaving}>
            {id ? 'Save' : `Create ${noun}`}
          </Button>
        </FormFoot>
      </form>
    </Dialog>
  );
}
