import { plural } from '../../../src-shared/basics/numbers';
import { HOUR, MINUTE } from '../../../src-shared/time/duration';
import { MAX_TIME } from '../limits';
import { Unreadable } from '../problems';
import type { Reading } from '../reader';
import type { StreamTarget } from '../target';
import { kindOf } from './cell-kinds';
import { CellValues } from './cell-values';
import { parseHeading } from './headings';
import type { Numbers } from './numbers';
import { Oddity } from './oddities';
import type { Plan, Schedule } from './plan';
import type { Rows } from './rows';
import type { Table } from './table';

const TOLERATED_UNTIMED_ROWS = 20;

/** A stream's share of a row's values. */
interface Part {
  stream: StreamTarget;
  offset: number;
  slower: boolean;
}

function refuseSurplus(rows: Rows, { headings, separator }: Table, { mark }: Numbers): void {
  // With no decimal mark in sight, even an empty extra cell may come of a number split at its comma.
  const suspect = separator === ',' && !mark && !rows.isEmpty(1);
  for (let cell = headings.length; cell < rows.count; cell++) {
    if (rows.isEmpty(cell) && !suspect) continue;
    const hint =
      separator === ',' ? ' If its numbers have decimal commas, they need quotes, or semicolons between them.' : '';
    const cause = `line ${rows.line} has ${rows.count} cells under ${plural(headings.length, 'heading')}.`;
    throw new Unreadable('damaged', `${cause}${hint} Correct that line or the headings.`);
  }
}

/** Whether a row with no time heads other channels than the table's own. */
function headsAnotherTable(cells: string[], { table, time }: Plan): boolean {
  const { headings, hasUnitRow, headingLine } = table;
  if (cells.every((cell, at) => cell === (headings[at] ?? '')) || !headingLine) return false;
  const isHeading = (cell: string): boolean => /^\p{L}.*\)$/u.test(cell) && parseHeading(cell).unit !== '';
  if (!hasUnitRow && cells.slice(1).some(isHeading)) return true;
  const repeatsTime = time.columns.some(({ cell }) => headings[cell] !== '' && cells[cell] === headings[cell]);
  return (
    !hasUnitRow && repeatsTime && cells.length > 1 && cells.every((cell) => ['text', 'empty'].includes(kindOf(cell)))
  );
}

function secondTable(line: number): Unreadable {
  return new Unreadable('damaged', `line ${line} starts a second table. Save each table as a file of its own.`);
}

function stepBack(line: number, by: number, { timing, intervals }: Schedule): Unreadable {
  const { timeZone } = timing.settled;
  if (timeZone && by <= HOUR && HOUR - by <= Math.min(Math.max(2 * intervals.rowMs, MINUTE), HOUR / 2))
    return new Unreadable(
      'damaged',
      `its clock goes back an hour on line ${line}, which the clocks of ${timeZone} did not do then. Choose the time zone in which it was recorded, or save the rows from that line on as a file of their own.`,
    );
  const cause = `the time on line ${line} is earlier than the one before it.`;
  return new Unreadable(
    'damaged',
    `${cause} If a new run starts there, save each run as a file of its own. Otherwise sort the rows by time.`,
  );
}

/** Stores every row of the table, and reports what could not be used. */
export function copyRows(plan: Plan, schedule: Schedule, parts: Part[], { target, onProgress }: Reading): void {
  const { table, channels, watched } = plan;
  const { numbers, timing, intervals } = schedule;
  const untimed = new Oddity('row', 'with no readable time had to be skipped');
  const short = new Oddity('row', 'ended early, leaving a gap');
  const stray = new Oddity('cell', 'in a column that began empty had to be skipped');
  const cells = new CellValues(channels, numbers, table.familiar);
  const { values } = cells;
  const lastUsed = table.isSheet ? -1 : Math.max(...[...channels, ...plan.time.columns].map(({ cell }) => cell));
  const clock = timing.start();
  const rows = table.open(onProgress);
  let previous = -Infinity;
  let previousWidth = 0;
  let timed = 0;
  let otherHeadings = 0;
  while (rows.next()) {
    const isShort = rows.unclosed || rows.count <= lastUsed || (rows.count < previousWidth && rows.unterminated);
    previousWidth = rows.count;
    // The last cell of a row that was cut off may have lost digits.
    if (isShort && (rows.unclosed || rows.unterminated)) rows.count--;
    const time = clock(rows);
    if (!(Math.abs(time) <= MAX_TIME)) {
      if (!otherHeadings && headsAnotherTable(rows.texts(), plan)) otherHeadings = rows.line;
      untimed.add(rows);
      if (untimed.count <= TOLERATED_UNTIMED_ROWS + timed / 10) continue;
      if (otherHeadings) throw secondTable(otherHeadings);
      throw new Unreadable(
        'damaged',
        `many rows have no readable time (first on ${untimed.first}). Correct or delete them, or choose another time column.`,
      );
    }
    // A summary may follow the readings, but readings below other headings belong to other channels.
    if (otherHeadings) throw secondTable(otherHeadings);
    if (time < previous) throw stepBack(rows.line, previous - time, schedule);
    previous = time;
    timed++;
    if (isShort) short.add(rows);
    if (rows.count > table.headings.length) {
      if (!table.isSheet) refuseSurplus(rows, table, numbers);
      else stray.add(rows, rows.count - 1);
    }
    for (const { cell, label } of watched)
      if (!rows.isEmpty(cell) && (!label || kindOf(rows.text(cell)) === 'number')) stray.add(rows, cell);
    cells.read(rows);
    const own = intervals.repeats.separate(time);
    for (const { stream, offset, slower } of parts) {
      if (!slower || !Number.isNaN(values[offset])) stream.add(own, values, offset);
    }
  }
  for (const found of [untimed, cells, short, stray, intervals.repeats]) found.report(target);
}
