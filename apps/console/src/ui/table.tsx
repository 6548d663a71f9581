import { type ReactNode, useState } from 'react';
import { whole } from '../text/format';
import { Button } from './button';

export interface Column<Row> {
  readonly title: string;
  /** `actions` hides the title. */
  readonly kind?: 'number' | 'actions' | 'tight';
  readonly cell: (row: Row) => ReactNode;
}

interface Props<Row> {
  readonly label: string;
  readonly columns: readonly Column<Row>[];
  readonly rows: readonly Row[];
  readonly empty?: ReactNode;
  /** How many rows are drawn at first, and at each request for more. */
  readonly step?: number;
}

/** On a narrow screen each row becomes a block, with its cells under their titles. */
export function Table<Row extends object>({ label, columns, rows, empty, step = 50 }: Props<Row>) {
  const [shown, setShown] = useState(step);
  if (rows.length === 0) return empty;
  return (
    <>
      <div className="table" role="group" aria-label={label} tabIndex={0}>
        <table aria-label={label}>
          <thead>
            <tr>
              {columns.map(({ title, kind }) => (
                <th key={title} scope="col" className={kind}>
                  <span className={kind === 'actions' ? 'unseen' : undefined}>{title}</span>
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.slice(0, shown).map((row, index) => (
              <tr key={'id' in row && typeof row.id === 'string' ? row.id : index}>
                {columns.map(({ title, kind, cell }) => (
                  <td key={title} className={kind} data-title={title}>
                    {cell(row)}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {rows.length > shown && (
        <footer className="more">
          <Button onPress={() => setShown(shown + step)}>{`Show more (${whole(rows.length - shown)} left)`}</Button>
        </footer>
      )}
    </>
  );
}
