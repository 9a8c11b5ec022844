import { createHash } from 'node:crypto';
import type { ColumnSummary, TableSummary } from '../../../src-shared/formats/import';
import { FROM_CELSIUS } from '../../../src-shared/thermocouples/temperature-units';
import { formatElapsed, SECOND } from '../../../src-shared/time/duration';
import { localTimeZone, ZoneOffsets } from '../../../src-shared/time/time-zone';
import { withUniqueNames } from '../channels';
import { MAX_TIME } from '../limits';
import { Ambiguous } from '../problems';
import type { Study } from '../reader';
import { temperatureUnitOf } from '../units';
import { isStamp } from './cell-kinds';
import { nameOf } from './column-reference';
import type { Plan, Schedule } from './plan';
import type { Table } from './table';

const ROWS_SHOWN = 4;
const MAX_TEXT_SHOWN = 200;

const short = (text: string): string => text.slice(0, MAX_TEXT_SHOWN);

/** Headings tell layouts apart, or where there are none, the kinds of the columns. */
function layoutOf({ separator, headings, headingLine, columns }: Table): string {
  const marks = headingLine || headings.some(Boolean) ? headings : columns.map(({ kind }) => kind);
  return createHash('sha256')
    .update(JSON.stringify([separator, marks]))
    .digest('hex')
    .slice(0, 24);
}

function columnsOf({ table, time, channels, leftOut }: Plan): ColumnSummary[] {
  const byCell = new Map(withUniqueNames(channels).map((channel) => [channel.cell, channel]));
  return table.columns.flatMap((column): ColumnSummary[] => {
    const { cell, kind } = column;
    const channel = byCell.get(cell);
    if (!channel && kind === 'empty' && !column.label) return [];
    const { unit } = channel ?? column;
    const scale = temperatureUnitOf(unit);
    return [
      {
        column: cell + 1,
        heading: short(table.headings[cell]!),
        role: channel ? 'channel' : time.columns.includes(column) ? 'time' : 'left-out',
        reason: leftOut.get(cell),
        usable: !isStamp(kind) && (kind !== 'text' || channel !== undefined || column.unit !== ''),
        canTime: kind !== 'text' && kind !== 'empty',
        name: short(channel?.name ?? nameOf(column)),
        unit: scale ? FROM_CELSIUS[scale].unit : short(unit),
        difference: scale && (channel?.difference ?? false),
        cells: table.sample.slice(0, ROWS_SHOWN).map((row) => short(row[cell] ?? '')),
      },
    ];
  });
}

/** With the month in words, so that a wrong order shows. */
function timesOf(table: Table, { timing }: Schedule): string[] {
  const zone = new ZoneOffsets(timing.details.timeZone ?? localTimeZone());
  const [rows, clock] = [table.open(), timing.start()];
  const times: string[] = [];
  while (times.length < ROWS_SHOWN && rows.next()) {
    const time = clock(rows);
    const fraction = time % SECOND ? `.${String(Math.abs(time) % SECOND).padStart(3, '0')}` : '';
    if (!(Math.abs(time) <= MAX_TIME)) times.push('no time');
    else if (timing.details.dated === false) times.push(formatElapsed(time) + fraction);
    else times.push(new Date(time + zone.at(time)).toUTCString().slice(5, -4).replace(/^0/, '') + fraction);
  }
  return times;
}

export function summarise(plan: Plan, { options, target }: Study): TableSummary {
  const { table, time, schedule } = plan;
  const common = {
    layout: layoutOf(table),
    familiar: table.familiar,
    sheets: [],
    columns: columnsOf(plan),
    settled: {
      headingLine: table.headingLine,
      timeColumn: (time.columns[0]?.cell ?? -1) + 1,
      decimal: options.decimal,
    },
  };
  if (schedule instanceof Error) {
    const { dateOrder, timeUnit, timeZone } = options;
    const obstacle = schedule instanceof Ambiguous ? schedule.question : { cause: schedule.message };
    const settled = { ...common.settled, dateOrder, timeUnit, timeZone };
    return { ...common, settled, timeReading: '', times: [], notes: target.listNotes(), obstacle };
  }
  const { timing, intervals } = schedule;
  const settled = { ...common.settled, intervalMs: intervals.spread ? intervals.rowMs : undefined, ...timing.settled };
  return {
    ...common,
    settled,
    timeReading: timing.reading,
    times: timesOf(table, schedule),
    notes: target.listNotes(),
  };
}
