import { UsageError } from '../../../src-shared/basics/errors';
import type { ColumnReference } from '../../../src-shared/formats/import';
import { listed, quoted } from '../problems';
import type { Column, Table } from './table';

export function nameOf({ label, cell }: Column): string {
  return label || `Column ${cell + 1}`;
}

/** The column with this number, or with this heading or name. `named` holds the names that channels have been given. */
export function findColumn(
  { columns, headings }: Table,
  reference: ColumnReference,
  named: { cell: number; name: string }[] = [],
): Column {
  const matches = columns.filter((column) =>
    typeof reference === 'number'
      ? column.cell + 1 === reference
      : [headings[column.cell], nameOf(column), named.find(({ cell }) => cell === column.cell)?.name].includes(
          reference,
        ),
  );
  if (matches.length === 1) return matches[0]!;
  const which = typeof reference === 'number' ? reference : quoted(reference);
  if (matches.length > 1)
    throw new UsageError(
      `Columns ${matches.map(({ cell }) => cell + 1).join(', ')} are all ${which}. Give the number of one.`,
    );
  throw new UsageError(`The table has no column ${which}. It has ${listed(columns.map(nameOf))}.`);
}
