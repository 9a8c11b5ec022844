// A table may hold several series: side by side, each with a time column, or taking turns in its rows.
import { Notes } from '../notes';
import { listed, quoted, Unreadable } from '../problems';
import type { Study } from '../reader';
import { usualStep } from '../spacing';
import { nameOf } from './column-reference';
import type { Numbers } from './numbers';
import type { Column, Table } from './table';
import { sourceAt, type TimeSource } from './time-source';
import { namesTime } from './time-words';
import { findTiming, firstTimes } from './timing';

const SENSOR_WORD =
  /sensor|channel|device|probe|name|location|room|tag|variable|parameter|entity|node|type|kanal|zone|point|position|address|input|f[üu]e?hler|^(ch|tc)\b|(?<![a-z])id$/i;
const MAX_TIME_COLUMNS = 64;

/** The cells of the channels whose own time column is more than a row away from the chosen one. */
export function cellsTimedApart(table: Table, time: TimeSource, numbers: Numbers, study: Study): Set<number> {
  const [chosen] = time.columns;
  if (!chosen || table.familiar) return new Set();
  const isTwin = (column: Column): boolean =>
    column === chosen || (column.kind === chosen.kind && (column.kind !== 'number' || namesTime(column)));
  const twins = table.columns.filter(isTwin);
  const ledBy = (twin: Column, at: number): Column[] =>
    table.columns.slice(twin.cell + 1, twins[at + 1]?.cell).filter(({ kind }) => kind === 'number');
  const series = twins
    .map((twin, at) => ({ twin, channels: ledBy(twin, at) }))
    .filter(({ channels }) => channels.length > 0);
  if (series.length < 2 || series.length > MAX_TIME_COLUMNS || !series.some(({ twin }) => twin === chosen))
    return new Set();

  const timesOf = (column: Column): number[] => {
    const timing = findTiming(table, sourceAt(table, column), numbers, { ...study, target: new Notes() });
    return firstTimes(table, timing.start(), table.sample.length);
  };
  const own = timesOf(chosen);
  const step = usualStep(own);
  // A column such as "Heater time (s)" is a reading among others, not a second clock.
  const isClock = ({ label, unit, kind }: Column): boolean =>
    kind !== 'number' ||
    (unit === chosen.unit && label.replace(/[\d_. ]+/g, '') === chosen.label.replace(/[\d_. ]+/g, ''));
  const apart = series.filter(
    ({ twin }) => isClock(twin) && timesOf(twin).some((each, row) => !(Math.abs(each - own[row]!) <= step)),
  );
  return new Set(apart.flatMap(({ channels }) => channels.map(({ cell }) => cell)));
}

/** Their readings would be mixed in one channel. */
export function refuseSensorsInTurn({ columns, familiar }: Table, { options }: Study): void {
  if (familiar) return;
  for (const column of columns) {
    const { sample, label, unit, cell } = column;
    const isDecided = options.columns?.some((choice) => choice.column === cell + 1 || choice.column === label);
    if (unit || isDecided || !SENSOR_WORD.test(label)) continue;
    const names = [...new Set(sample)];
    // Under "Sensor", whole numbers may be its readings, but those do not come round in order.
    const inOrder = sample.filter((text, at) => /^\d+$/.test(text) && text === (sample[at + names.length] ?? text));
    if (column.kind !== 'text' && !/id$|^channel$/i.test(label) && inOrder.length < 0.9 * sample.length) continue;
    const turns = sample.filter((text, at) => at > 0 && text !== sample[at - 1]).length;
    if (names.length > sample.length / 2 || turns < sample.length / 2 || turns <= names.length) continue;
    throw new Unreadable(
      'unknown-format',
      `${listed(names)} take turns in the column ${quoted(nameOf(column))}. Save the rows of each as a file of its own, or give each a column.`,
    );
  }
}
