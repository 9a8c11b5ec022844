// Works out everything about a table short of copying its rows.
import { plural } from '../../../src-shared/basics/numbers';
import { formatDuration } from '../../../src-shared/time/duration';
import { Ambiguous, listed, quoted, Unreadable } from '../problems';
import type { Study } from '../reader';
import { timeUnitOf } from '../units';
import { filled } from './cell-kinds';
import { findIntervals, type Intervals } from './intervals';
import { Numbers } from './numbers';
import { mayBeTypeK } from './probe-types';
import { findRoles, type Roles } from './roles';
import { cellsTimedApart, refuseSensorsInTurn } from './several-series';
import type { Table } from './table';
import { findTimeSource, type TimeSource } from './time-source';
import { findTiming, type Timing } from './timing';

export type Obstacle = Ambiguous | Unreadable;

export interface Schedule {
  numbers: Numbers;
  timing: Timing;
  intervals: Intervals;
}

/** The columns are known even where something stands in the way, so that the user can see and change them. */
export interface Plan extends Roles {
  table: Table;
  time: TimeSource;
  schedule: Schedule | Obstacle;
}

function orObstacle<Result>(work: () => Result): Result | Obstacle {
  try {
    return work();
  } catch (error) {
    if (error instanceof Ambiguous || error instanceof Unreadable) return error;
    throw error;
  }
}

function noteSurroundings(
  { preamble, passedOver, headings, headingLine, guessedCodePage }: Table,
  { target }: Study,
): void {
  if (preamble.length > 0) {
    const first = quoted(filled(preamble[0]!).join(' '));
    target.note(
      `Skipped ${plural(preamble.length, 'line')} above the ${headingLine ? 'headings' : 'readings'}, starting with ${first}.`,
    );
  }
  if (passedOver) target.warn(`A shorter table with times, from line ${passedOver}, was left out.`, 'headingLine');
  if (!headingLine && !headings.some(Boolean))
    target.note('The table has no headings, so its channels have no names or units of their own.', 'columns');
  if (guessedCodePage)
    target.note('The text was read as Windows-1252. If names look wrong, save the file as UTF-8 and import it again.');
}

/** Where the file hints at a unit that cannot be relied on, until the user gives one. */
function noteDoubtfulUnits({ unplacedUnits }: Table, { channels }: Roles, { options, target }: Study): void {
  const unitless = channels.filter(({ unit }) => !unit);
  const typed = unitless.filter(({ hasProbeType }) => hasProbeType).map(({ name }) => name);
  if (unplacedUnits.length > 0 && unitless.length > 0)
    target.warn(
      `${quoted(unplacedUnits[0]!)}, above the table, does not say which channel it is for. Give the unit of ${listed(unitless.map(({ name }) => name))}.`,
      'columns',
    );
  if (typed.length > 0)
    target.warn(`The letter in ${listed(typed)} was taken as a thermocouple's type. Give the unit of each.`, 'columns');
  const kelvins = channels.filter(mayBeTypeK).map(({ name }) => name);
  if (kelvins.length > 0 && !options.columns?.some(({ unit }) => unit))
    target.warn(
      `The K of ${listed(kelvins)} was taken as kelvins. If it is the thermocouple's type, give the unit.`,
      'columns',
    );
}

export function planTable(table: Table, study: Study): Plan {
  const { options } = study;
  noteSurroundings(table, study);
  const time = findTimeSource(table, options);
  const samples = table.columns.filter(({ kind }) => kind === 'number').map(({ sample }) => sample);
  const newNumbers = (): Numbers => new Numbers(samples, options.decimal);
  const apart = orObstacle(() => cellsTimedApart(table, time, newNumbers(), study));
  const roles = findRoles(table, time, apart instanceof Set ? apart : new Set(), study);
  if (!table.familiar) noteDoubtfulUnits(table, roles, study);
  const schedule = orObstacle((): Schedule => {
    if (roles.channels.length === 0) {
      const isChosen = options.columns?.some(({ use }) => use === false);
      const cause = isChosen
        ? 'every column is left out. Keep at least one.'
        : 'no column holds readings that can be read as numbers.';
      throw new Unreadable('empty', cause);
    }
    refuseSensorsInTurn(table, study);
    const numbers = newNumbers();
    const timing = findTiming(table, time, numbers, study);
    if (options.timeUnit && !timing.settled.timeUnit && timeUnitOf(time.columns[0]?.unit ?? '') !== options.timeUnit)
      study.target.warn(`The times are ${timing.reading}, so "${options.timeUnit}" was not used.`, 'timeUnit');
    const intervals = findIntervals(table.open(), timing.start(), roles.channels, options.intervalMs);
    const { rowMs, fasterMs } = intervals;
    if (fasterMs)
      study.target.note(
        `Its rows are ${formatDuration(fasterMs)} apart in places, and ${formatDuration(rowMs)} in others. Only a longer break counts as a gap.`,
      );
    return { numbers, timing, intervals };
  });
  return { table, time, ...roles, schedule };
}
