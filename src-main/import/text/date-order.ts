import { DAY } from '../../../src-shared/time/duration';
import { DATE_ORDERS } from '../../../src-shared/formats/import';
import { Ambiguous, quoted } from '../problems';
import type { Reading } from '../reader';
import type { DateOrder, StampCells, WrittenDate } from './stamps';
import type { Table } from './table';

const NAMES: Record<DateOrder, string> = { dmy: 'day first', mdy: 'month first' };

/** Whether the day or the month comes first. It reads as far into the file as it takes to find out. */
export function findDateOrder(table: Table, cells: StampCells, { options, target, onProgress }: Reading): DateOrder {
  const rows = table.open(() => onProgress(0));
  let example: WrittenDate | undefined;
  let previous: { date: WrittenDate; ms: number } | undefined;
  let overMidnight: DateOrder | undefined;
  while (rows.next()) {
    const { date, ms = 0 } = cells.read(rows) ?? {};
    if (!date) continue;
    if (date.dmy === null) return 'mdy';
    if (date.mdy === null || /^\d{4}|\p{L}/u.test(date.text)) return 'dmy';
    if (options.dateOrder) return options.dateOrder;
    if (date.dmy !== date.mdy) example ??= date;
    if (previous && ms < previous.ms)
      overMidnight ??= DATE_ORDERS.find((order) => date[order]! - previous!.date[order]! === DAY);
    previous = { date, ms };
  }
  if (!example) return 'dmy';

  const spelled = (order: DateOrder): string =>
    new Date(example[order]!).toLocaleDateString('en-GB', { dateStyle: 'long', timeZone: 'UTC' });
  // No country writes the month first with points.
  const order = overMidnight ?? (example.text.includes('.') ? 'dmy' : undefined);
  if (order) {
    target.note(`Dates were read ${NAMES[order]}: ${quoted(example.text)} is ${spelled(order)}.`);
    return order;
  }
  throw new Ambiguous({
    option: 'dateOrder',
    cause: `The date ${quoted(example.text)} is ambiguous: it could have the day or the month first.`,
    choices: DATE_ORDERS.map((value) => ({ value, label: `${NAMES[value]}: ${spelled(value)}` })),
  });
}
