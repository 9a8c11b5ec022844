// Works out everything about a table short of copying its rows.
import { plural } from '../../../src-shared/basics/numbers';
import { Ambiguous, quoted, Unreadable } from '../problems';
import type { Study } from '../reader';
import { filled } from './cell-kinds';
import { findIntervals, type Intervals } from './intervals';
import { Numbers } from './numbers';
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

function noteSurroundings({ preamble, passedOver, headingLine, guessedCodePage }: Table, { target }: Study): void {
  if (preamble.length > 0) {
    const first = quoted(filled(preamble[0]!).join(' '));
    target.note(
      `Skipped ${plural(preamble.length, 'line')} above the ${headingLine ? 'headings' : 'readings'}, starting with ${first}.`,
    );
  }
  if (passedOver) target.warn(`A shorter table with times, from line ${passedOver}, was left out.`, 'headingLine');
  if (!headingLine)
    target.note('The table has no headings, so its channels have no names or units of their own.', 'columns');
  if (guessedCodePage)
    target.note('The text was read as Windows-1252. If names look wrong, save the file as UTF-8 and import it again.');
}

export function planTable(table: Table, study: Study): Plan {
  const { options } = study;
  noteSurroundings(table, study);
  const time = findTimeSource(table, options.timeColumn);
  const samples = table.columns.filter(({ kind }) => kind === 'number').map(({ sample }) => sample);
  const newNumbers = (): Numbers => new Numbers(samples, options.decimal);
  const apart = orObstacle(() => cellsTimedApart(table, time, newNumbers(), study));
  const roles = findRoles(table, time, apart instanceof Set ? apart : new Set(), study);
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
    return {
      numbers,
      timing,
      intervals: findIntervals(table.open(), timing.start(), roles.channels, options.intervalMs),
    };
  });
  return { table, time, ...roles, schedule };
}
