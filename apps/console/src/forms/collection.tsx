import { Pencil, Plus, Trash2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useList } from '../api/hooks';
import { Button } from '../ui/button';
import { Confirm } from '../ui/dialog';
import { Card } from '../ui/layout';
import { Empty, Loaded } from '../ui/states';
import { type Column, Table } from '../ui/table';
import { type Editing, FormDialog } from './form-dialog';
import type { FieldSpec, Values } from './spec';

export function RowActions({
  name,
  onEdit,
  onDelete,
  children,
}: {
  name: string;
  onEdit: () => void;
  onDelete: () => void;
  children?: ReactNode;
}) {
  return (
    <span className="row-actions">
      {children}
      <Button kind="quiet" icon={Pencil} aria-label={`Edit ${name}`} onPress={onEdit} />
      <Button kind="quiet" icon={Trash2} aria-label={`Delete ${name}`} onPress={onDelete} />
    </span>
  );
}

export function ConfirmDelete({
  noun,
  path,
  id,
  name,
  onClose,
  children,
}: Editing & { name: string; children?: ReactNode }) {
  const change = { method: 'DELETE', path: `${path}/${id}` } as const;
  return (
    <Confirm
      title={`Delete ${name}?`}
      verb={`Delete ${noun}`}
      change={change}
      done={`The ${noun} is deleted`}
      onClose={onClose}
    >
      <p>{children} This cannot be undone.</p>
    </Confirm>
  );
}

interface Props<Item> extends Pick<Editing, 'noun' | 'path' | 'onCreated'> {
  readonly title: string;
  readonly about: string;
  readonly columns: readonly Column<Item>[];
  readonly fields: readonly FieldSpec[];
  readonly defaults?: Values;
  /** What follows from deleting one. */
  readonly loss?: string;
  readonly nameOf?: (item: Item) => string;
  readonly everyMs?: number;
}

/** One of the API's collections: its table, and the dialogs that add, change and delete. */
export function Collection<Item extends { id: string; name?: string }>(props: Props<Item>) {
  const { title, about, noun, path, columns, fields, defaults = {}, loss, onCreated, everyMs } = props;
  const { nameOf = ({ name = '' }: Item) => name } = props;
  const list = useList<Item>(path, { everyMs });
  const [open, setOpen] = useState<{ edit?: Item; remove?: Item }>();
  const editing = { noun, path, onClose: () => setOpen(undefined) };
  const actions: Column<Item> = {
    title: 'Actions',
    kind: 'actions',
    cell: (item) => (
      <RowActions
        name={nameOf(item)}
        onEdit={() => setOpen({ edit: item })}
        onDelete={() => setOpen({ remove: item })}
      />
    ),
  };
  const add = <Button kind="primary" icon={Plus} onPress={() => setOpen({})}>{`New ${noun}`}</Button>;
  return (
    <Card title={title} about={about} actions={add} flush>
      <Loaded query={list}>
        {(items) => (
          <Table
            label={title}
            columns={[...columns, actions]}
            rows={items}
            empty={<Empty title={`No ${noun}s yet`} />}
          />
        )}
      </Loaded>
      {open?.remove ? (
        <ConfirmDelete {...editing} id={open.remove.id} name={nameOf(open.remove)}>
          {loss}
        </ConfirmDelete>
      ) : (
        open && (
          <FormDialog
            {...editing}
            id={open.edit?.id}
            fields={fields}
            initial={open.edit ?? defaults}
            onCreated={onCreated}
          />
        )
      )}
    </Card>
  );
}
