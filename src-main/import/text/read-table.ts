import type { TableSummary } from '../../../src-shared/formats/import';
import type { ChannelInfo, StreamInfo } from '../../../src-shared/run/model';
import { describeColumns } from '../channels';
import type { Found, Reading, Study } from '../reader';
import { filled } from './cell-kinds';
import { copyRows } from './copy-rows';
import type { Intervals } from './intervals';
import { planTable } from './plan';
import { summarise } from './summary';
import type { Style, Table } from './table';

const FORMATS: Record<Style, string> = {
  own: 'TC-08 Recorder CSV',
  picolog: 'PicoLog 6 CSV',
  plain: 'PicoLog 5 text',
  other: 'table',
};

/** Neighbours with a reading in every row share a stream, so the channels keep their order. */
function streamsOf(channels: ChannelInfo[], { rowMs, slower }: Intervals): StreamInfo[] {
  const streams: StreamInfo[] = [];
  channels.forEach((channel, at) => {
    if (at > 0 && !slower[at] && !slower[at - 1]) streams.at(-1)!.channels.push(channel);
    else streams.push({ key: `imported ${streams.length + 1}`, intervalMs: slower[at] ?? rowMs, channels: [channel] });
  });
  return streams;
}

export function studyTable(table: Table, study: Study): TableSummary {
  return summarise(planTable(table, study), study);
}

/** Reads any table of readings, whoever wrote it. */
export function readTable(table: Table, reading: Reading): Required<Found> {
  const plan = planTable(table, reading);
  const { schedule } = plan;
  if (schedule instanceof Error) throw schedule;
  const summary = summarise(plan, reading);

  const { channels, temperatureUnit, scales } = describeColumns(plan.channels);
  const streams = streamsOf(channels, schedule.intervals);
  const description = table.preamble
    .map((row) => filled(row).join(' '))
    .join('\n')
    .slice(0, 2000);
  const details = { ...schedule.timing.details, temperatureUnit, simulated: plan.simulated, description };
  const parts = reading.target.begin(details, streams, scales).map((stream, at) => {
    const offset = channels.indexOf(streams[at]!.channels[0]!);
    return { stream, offset, slower: schedule.intervals.slower[offset] !== undefined };
  });
  copyRows(plan, schedule, parts, reading);
  return { format: FORMATS[table.familiar ? table.style : 'other'], table: summary };
}
