import { plural } from '../../../src-shared/basics/numbers';
import type { ChannelInfo, StreamInfo } from '../../../src-shared/run/model';
import { describeColumns } from '../channels';
import { noReadings, quoted } from '../problems';
import type { Reading } from '../reader';
import type { ImportTarget } from '../target';
import { copyRows } from './copy-rows';
import { findIntervals, type Intervals } from './intervals';
import { Numbers } from './numbers';
import { chooseColumns } from './statistics';
import { findTable, type Column, type Table } from './table';
import { findTiming, isElapsed } from './timing';

const FORMATS = { own: 'TC-08 Recorder CSV', picolog: 'PicoLog 6 CSV', plain: 'PicoLog 5 text', other: 'table' };

/** What stands in a channel's cells when it has no reading, as opposed to someone's remarks. */
const NO_READING = /^([*#-]|n\/?an?$|err|over|inf)/i;

function styleOf({ columns, hasUnitRow }: Table, timeColumns: Column[]): keyof typeof FORMATS {
  if (timeColumns.some(({ label }) => /^(unnamed: 0)?$/i.test(label))) return 'picolog';
  if (columns.some(isElapsed)) return 'own';
  return hasUnitRow ? 'plain' : 'other';
}

/** Neighbours with a reading in every row share a stream, so the channels keep their order. */
function streamsOf(channels: ChannelInfo[], { rowMs, slower }: Intervals): StreamInfo[] {
  const streams: StreamInfo[] = [];
  channels.forEach((channel, at) => {
    if (at > 0 && !slower[at] && !slower[at - 1]) streams.at(-1)!.channels.push(channel);
    else streams.push({ key: `imported ${streams.length + 1}`, intervalMs: slower[at] ?? rowMs, channels: [channel] });
  });
  return streams;
}

function notePreamble({ preamble }: Table, target: ImportTarget): void {
  if (preamble.length === 0) return;
  target.note(`Skipped ${plural(preamble.length, 'line')} above the headings, starting with ${quoted(preamble[0]!)}.`);
}

const listed = (names: string[]): string =>
  names.slice(0, 10).map(quoted).join(', ') + (names.length > 10 ? ', …' : '');

/** Reads PicoLog 6 CSV, PicoLog 5 text or our own CSV, also after a spreadsheet has saved it. */
export function readTable(reading: Reading): string {
  const { file, options, target } = reading;
  const table = findTable(file);
  const numeric = table.columns.filter(({ kind }) => kind === 'number');
  const numbers = new Numbers(
    numeric.map(({ sample }) => sample),
    options.decimal,
  );
  const timing = findTiming(table, numbers, reading);
  const style = styleOf(table, timing.columns);

  const source = table.columns.find(
    ({ label, sample }) => /^source$/i.test(label) && /^simulated$/i.test(sample[0] ?? ''),
  );
  const rest = table.columns.filter((column) => column !== source && !timing.columns.includes(column));
  const unheaded = rest.filter(({ label, kind }) => !label && kind === 'empty');
  // A first column of numbers with no heading, beside the time, is a script's row numbers.
  const isChannel = ({ cell, label, unit, kind, sample }: Column): boolean =>
    kind === 'number'
      ? label !== '' || cell > 0
      : label !== '' && (kind === 'empty' || (kind === 'text' && unit !== '' && NO_READING.test(sample[0]!)));
  const skipped = rest.filter((column) => !isChannel(column) && !unheaded.includes(column));
  const { columns, leftOut, extremes } = chooseColumns(rest.filter(isChannel), style, options.allStatistics ?? false);
  if (columns.length === 0) throw noReadings();

  notePreamble(table, target);
  if (table.guessedCodePage)
    target.note('The text was read as Windows-1252. If names look wrong, save the file as UTF-8 and import it again.');
  if (skipped.length > 0) {
    const names = skipped.map(({ label, cell }) => label || `Column ${cell + 1}`);
    target.note(`Skipped ${plural(skipped.length, 'column')} with no readings: ${listed(names)}.`);
  }
  if (leftOut)
    target.note(
      'Each channel is its average, or else its last value. Its other statistics were left out.',
      'allStatistics',
    );
  if (extremes.length > 0) target.note(`With no average or last value to use, these were used: ${listed(extremes)}.`);

  const intervals = findIntervals(table.open(), timing.start(), columns, options.intervalMs);
  const { channels, temperatureUnit } = describeColumns(columns);
  const streams = streamsOf(channels, intervals);
  const details = {
    ...timing.details,
    temperatureUnit,
    simulated: source !== undefined,
    description: table.preamble.join('\n').slice(0, 2000),
  };
  const parts = target.begin(details, streams).map((stream, at) => {
    const offset = channels.indexOf(streams[at]!.channels[0]!);
    return { stream, offset, slower: intervals.slower[offset] !== undefined };
  });
  copyRows(table, { clock: timing.start(), numbers, columns, unheaded, parts, repeats: intervals.repeats }, reading);
  return FORMATS[style];
}
