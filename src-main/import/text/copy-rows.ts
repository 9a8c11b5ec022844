import { plural } from '../../../src-shared/basics/numbers';
import { MISSING } from '../../../src-shared/run/readings';
import { MAX_TIME } from '../limits';
import { Unreadable } from '../problems';
import type { Reading } from '../reader';
import type { RepeatedTimes } from '../spacing';
import type { StreamTarget } from '../target';
import { parseHeading } from './headings';
import type { Numbers } from './numbers';
import { Oddity } from './oddities';
import type { Rows } from './rows';
import type { Column, Table } from './table';
import type { Clock } from './timing';

/** PicoLog 5's mark for a missing reading is a row of these. */
const ASTERISK = 42;
const TOLERATED_UNTIMED_ROWS = 20;

/** A stream's share of a row's values. */
interface Part {
  stream: StreamTarget;
  offset: number;
  slower: boolean;
}

interface Plan {
  clock: Clock;
  numbers: Numbers;
  columns: Column[];
  /** Columns that have no heading, and are expected to stay empty. */
  unheaded: Column[];
  parts: Part[];
  repeats: RepeatedTimes;
}

function refuseSurplus(rows: Rows, { headings, separator }: Table, { mark }: Numbers): void {
  // With no decimal mark in sight, even an empty extra cell may come of a number split at its comma.
  const suspect = separator === ',' && !mark && !rows.isEmpty(1);
  for (let cell = headings.length; cell < rows.count; cell++) {
    if (rows.isEmpty(cell) && !suspect) continue;
    const hint =
      separator === ',' ? ' If its numbers have decimal commas, they need quotes, or semicolons between them.' : '';
    const cause = `line ${rows.line} has ${rows.count} cells under ${plural(headings.length, 'heading')}.`;
    throw new Unreadable('damaged', `${cause}${hint} Correct that line, or import the original export.`);
  }
}

/** The readings below other headings belong to other channels. */
function refuseSecondTable(rows: Rows, { headings, hasUnitRow }: Table): void {
  const cells = rows.texts();
  const isHeading = (cell: string): boolean => /^\p{L}.*\)$/u.test(cell) && parseHeading(cell).unit !== '';
  if (hasUnitRow || !cells.slice(1).some(isHeading) || cells.join() === headings.join()) return;
  throw new Unreadable('damaged', `line ${rows.line} starts a second table. Save each table as a file of its own.`);
}

/** Stores every row of the table, and reports what could not be used. */
export function copyRows(
  table: Table,
  { clock, numbers, columns, unheaded, parts, repeats }: Plan,
  { target, onProgress }: Reading,
): void {
  const untimed = new Oddity('row', 'with no readable time had to be skipped');
  const unreadable = new Oddity('cell', 'with no readable number became a gap');
  const short = new Oddity('row', 'ended early, leaving a gap');
  const stray = new Oddity('cell', 'with no heading had to be skipped');
  const cells = Int32Array.from(columns, ({ cell }) => cell);
  const units = columns.map(({ unit }) => unit);
  const width = table.columns.findLast(({ label }) => label)?.cell ?? 0;
  const values = new Float64Array(columns.length);
  const rows = table.open(onProgress);
  let previous = -Infinity;
  let timed = 0;
  while (rows.next()) {
    if (rows.unclosed || rows.count <= width) {
      // The last cell of a row that was cut off may have lost digits.
      if (rows.unclosed || rows.unterminated) rows.count--;
      short.add(rows);
    }
    const time = clock(rows);
    if (!(Math.abs(time) <= MAX_TIME)) {
      refuseSecondTable(rows, table);
      untimed.add(rows);
      if (untimed.count <= TOLERATED_UNTIMED_ROWS + timed / 10) continue;
      throw new Unreadable(
        'damaged',
        `many rows have no readable time (first on ${untimed.first}). Correct them, or import the original export.`,
      );
    }
    if (time < previous) {
      const cause = `the time on line ${rows.line} is earlier than the one before it.`;
      throw new Unreadable('damaged', `${cause} Sort the rows by time, or save each run as a file of its own.`);
    }
    previous = time;
    timed++;
    if (rows.count > table.headings.length) refuseSurplus(rows, table, numbers);
    for (const { cell } of unheaded) if (!rows.isEmpty(cell)) stray.add(rows, cell);
    for (let column = 0; column < cells.length; column++) {
      const cell = cells[column]!;
      if (rows.isEmpty(cell)) values[column] = MISSING;
      else if (!numbers.readPlain(rows, cell, values, column)) {
        values[column] = numbers.readAny(rows, cell, units[column]!);
        if (Number.isNaN(values[column]) && rows.bytes[rows.starts[cell]!] !== ASTERISK) unreadable.add(rows, cell);
      }
    }
    const own = repeats.separate(time);
    for (const { stream, offset, slower } of parts) {
      if (!slower || !Number.isNaN(values[offset])) stream.add(own, values, offset);
    }
  }
  for (const found of [untimed, unreadable, short, stray, repeats]) found.report(target);
}
