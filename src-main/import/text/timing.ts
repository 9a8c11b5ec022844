// Which columns of a table tell the time, and how to read them.
import { DAY, DURATION_UNITS, HOUR, MINUTE, SECOND } from '../../../src-shared/time/duration';
import { TIME_UNITS } from '../../../src-shared/formats/import';
import type { RunDetails } from '../../../src-shared/run/model';
import { WallClock } from '../../../src-shared/time/local-time';
import { localTimeZone } from '../../../src-shared/time/time-zone';
import { isTimeZone, zoneNote, zoneWithOffset } from '../local-time';
import { Ambiguous, quoted, unknownFormat, Unreadable } from '../problems';
import type { Reading } from '../reader';
import { findDateOrder } from './date-order';
import { isUnit, timeUnitOf } from './headings';
import type { Numbers } from './numbers';
import type { Rows } from './rows';
import { parseStamp, StampCells } from './stamps';
import type { Column, Table } from './table';

/** The time of the current row in whole ms, or NaN. It is to be called for each row in turn. */
export type Clock = (rows: Rows) => number;

export interface Timing {
  details: Partial<RunDetails>;
  /** The columns that are not channels. */
  columns: Column[];
  start(): Clock;
}

/** Three years of seconds. A larger number is not an elapsed time. */
const UNIX_FROM_S = 1e8;
const SPREADSHEET_DAYS = { from: 20_000, of1970: 25_569 };
const UNIT_NAMES = { ms: 'milliseconds', s: 'seconds', min: 'minutes', h: 'hours', d: 'days, or Excel dates' };
const TIME_WORD =
  /^(|unnamed: 0|t|(unix |date ?\/? ?)?time ?(stamp)?|date|zeit|temps|tie?mpo|tempo|czas|tij?d|время|时间)$/i;

export function isElapsed({ label, unit }: Column): boolean {
  return /^elapsed( time)?$/i.test(label) && timeUnitOf(unit) !== undefined;
}

function numberClock({ cell, unit }: Column, numbers: Numbers, unitMs: number): Clock {
  const value = new Float64Array(1);
  return (rows) => {
    if (rows.isEmpty(cell)) return NaN;
    if (!numbers.readPlain(rows, cell, value, 0)) value[0] = numbers.readAny(rows, cell, unit);
    return Math.round(value[0]! * unitMs);
  };
}

/** The first value that a clock gives. */
function firstOf(table: Table, clock: Clock): number {
  for (const rows = table.open(); rows.next();) {
    const time = clock(rows);
    if (!Number.isNaN(time)) return time;
  }
  return NaN;
}

function fromClockReadings(column: Column, { target }: Reading): Timing {
  let noted = false;
  const start = (): Clock => {
    const cells = new StampCells(column.cell);
    let previous = -Infinity;
    let wrapped = 0;
    return (rows) => {
      const stamp = cells.read(rows);
      if (!stamp || stamp.date) return NaN;
      if (previous - stamp.ms > stamp.period / 2 && previous < stamp.period) {
        wrapped += stamp.period;
        if (!noted) target.note(`The clock starts again on line ${rows.line}. Its times were counted on from there.`);
        noted = true;
      }
      previous = stamp.ms;
      return wrapped + stamp.ms;
    };
  };
  return { details: { dated: false, origin: 0 }, columns: [column], start };
}

function zoneFor({ unit }: Column, { options, target }: Reading): string {
  if (/\/|^UTC$/.test(unit) && isTimeZone(unit)) return options.timeZone ?? unit;
  const timeZone = options.timeZone ?? localTimeZone();
  target.note(zoneNote(timeZone), 'timeZone');
  return timeZone;
}

function fromDates(
  table: Table,
  column: Column,
  dates: Column | undefined,
  reading: Reading,
): Timing & { exact: boolean } {
  const newCells = (): StampCells => new StampCells(column.cell, dates?.cell);
  const order = findDateOrder(table, newCells(), reading);
  const first = column.sample.map(parseStamp).find(Boolean)!;
  const timeZone =
    first.offset === null
      ? zoneFor(column, reading)
      : (reading.options.timeZone ??
        zoneWithOffset(first.offset, (first.date?.[order] ?? 0) + first.ms - first.offset));
  const start = (): Clock => {
    const cells = newCells();
    const wallClock = new WallClock(timeZone);
    let previous = -Infinity;
    return (rows) => {
      const stamp = cells.read(rows);
      const midnight = stamp?.date?.[order] ?? null;
      if (!stamp || midnight === null) return NaN;
      const shown = midnight + stamp.ms;
      return (previous = stamp.offset === null ? wallClock.toUtc(shown, previous) : shown - stamp.offset);
    };
  };
  return { details: { timeZone }, columns: dates ? [column, dates] : [column], start, exact: first.offset !== null };
}

function fromNumbers(table: Table, column: Column, numbers: Numbers, reading: Reading): Timing {
  const [first = '', second] = column.sample;
  if (/e\+?\d\d$/i.test(first) && first === second && /^[1-9]/.test(first) && !/e\+?0[0-7]$/i.test(first)) {
    const cause = `a spreadsheet has rounded its times to ${quoted(first)}.`;
    throw new Unreadable(
      'damaged',
      `${cause} Import the original export, or format that column as a number and save it again.`,
    );
  }
  const size = firstOf(table, numberClock(column, numbers, 1));
  const unix = size >= UNIX_FROM_S * SECOND ? 'ms' : size >= UNIX_FROM_S ? 's' : undefined;
  const unit = timeUnitOf(column.unit) ?? reading.options.timeUnit ?? unix;
  if (!unit) {
    const which = column.unit ? `its unit, ${quoted(column.unit)}, is not known` : 'no unit';
    throw new Ambiguous({
      option: 'timeUnit',
      cause: `The time column has plain numbers, such as ${quoted(second ?? first)}, and ${which}.`,
      choices: TIME_UNITS.map((value) => ({ value, label: UNIT_NAMES[value] })),
    });
  }
  const clock = numberClock(column, numbers, DURATION_UNITS[unit]);
  if (unit === 'd' && size >= SPREADSHEET_DAYS.from) {
    const timeZone = zoneFor(column, reading);
    const start = (): Clock => {
      const wallClock = new WallClock(timeZone);
      let previous = -Infinity;
      return (rows) => {
        const shown = clock(rows) - SPREADSHEET_DAYS.of1970 * DAY;
        return Math.abs(shown) < 1e14 ? (previous = wallClock.toUtc(shown, previous)) : NaN;
      };
    };
    return { details: { timeZone }, columns: [column], start };
  }
  const dated = !isElapsed(column) && size * DURATION_UNITS[unit] >= UNIX_FROM_S * SECOND;
  const details = dated ? { timeZone: reading.options.timeZone ?? localTimeZone() } : { dated, origin: 0 };
  return { details, columns: [column], start: () => clock };
}

function fromRowNumbers(table: Table, { options: { intervalMs }, target }: Reading): Timing {
  if (!table.columns.some(({ unit }) => unit)) throw unknownFormat('it has no time column and no heading with a unit');
  if (!intervalMs) throw new Ambiguous({ option: 'intervalMs', cause: 'The table has no time column.', choices: [] });
  target.note(`The table has no time column, so its rows were put ${intervalMs / SECOND} s apart.`);
  const start = (): Clock => {
    let firstLine: number | undefined;
    return ({ line }) => (line - (firstLine ??= line)) * intervalMs;
  };
  return { details: { dated: false, origin: 0 }, columns: [], start };
}

/**
 * Our own export has elapsed time beside the date. It gives the run's zero, and where a spreadsheet has cut the seconds
 * off the dates, it gives them back.
 */
function withElapsed(table: Table, dated: Timing, exact: boolean, elapsed: Clock): Timing {
  const dates = dated.start();
  const origin = firstOf(table, (rows) => dates(rows) - elapsed(rows));
  if (Number.isNaN(origin)) return dated;
  const start = (): Clock => {
    const clock = dated.start();
    return (rows) => {
      const shown = clock(rows);
      if (exact) return shown;
      const counted = origin + elapsed(rows);
      // An hour's difference is a change of the clocks.
      const apart = Math.abs(counted - shown);
      return apart < MINUTE || Math.abs(apart - HOUR) < MINUTE ? counted : shown;
    };
  };
  return { ...dated, details: { ...dated.details, origin }, start };
}

/** The column of plain numbers that is the time, if one is. */
function countingColumn({ hasUnitRow }: Table, numeric: Column[]): Column | undefined {
  // PicoLog 5 puts it first, under words that may be in any language.
  const leads = ({ cell, unit }: Column): boolean =>
    cell === 0 && (timeUnitOf(unit) !== undefined || (hasUnitRow && !isUnit(unit)));
  return (
    numeric.find(({ label }) => /^unnamed: 0$/i.test(label)) ??
    numeric.find(leads) ??
    numeric.find(({ label, unit }) => TIME_WORD.test(label) && (!unit || timeUnitOf(unit)))
  );
}

export function findTiming(table: Table, numbers: Numbers, reading: Reading): Timing {
  const { columns } = table;
  const ofKind = (kind: Column['kind']): Column | undefined => columns.find((column) => column.kind === kind);
  const numeric = columns.filter(({ kind }) => kind === 'number');
  const elapsed = numeric.find(isElapsed);
  const [stamps, dates, clocks] = [ofKind('date-time'), ofKind('date'), ofKind('clock')];
  const counts = elapsed ? numeric.find(({ label }) => /^unix time$/i.test(label)) : countingColumn(table, numeric);

  let timing: Timing;
  let exact = true;
  if (stamps) ({ exact, ...timing } = fromDates(table, stamps, undefined, reading));
  else if (dates) ({ exact, ...timing } = fromDates(table, clocks ?? dates, clocks && dates, reading));
  else if (clocks && !elapsed) timing = fromClockReadings(clocks, reading);
  else if (counts ?? elapsed) timing = fromNumbers(table, (counts ?? elapsed)!, numbers, reading);
  else timing = fromRowNumbers(table, reading);
  if (!elapsed) return timing;

  const emptyTime = columns.filter(({ kind, label }) => kind === 'empty' && /^(unix )?time$/i.test(label));
  timing.columns.push(elapsed, ...emptyTime);
  if (timing.details.dated === false) return timing;
  if (!exact && !/:\d\d:\d\d/.test((stamps ?? clocks)?.sample[0] ?? ''))
    reading.target.note('The dates have lost their seconds, so the start may be up to a minute early.');
  return withElapsed(table, timing, exact, numberClock(elapsed, numbers, DURATION_UNITS[timeUnitOf(elapsed.unit)!]));
}
