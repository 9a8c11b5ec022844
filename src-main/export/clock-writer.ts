import { DAY, HOUR } from '../../src-shared/time/duration';
import { formatOffset, ZoneOffsets } from '../../src-shared/time/time-zone';
import { Fragment, type ByteWriter } from './byte-writer';

export type WriteTime = (out: ByteWriter, time: number) => void;

/** Writes `2026-03-29T03:00:00.000+02:00` or `2026-03-29 03:00:00.000`, working out the date only once an hour. */
export function clockWriter(style: 'iso' | 'local', timeZone: string, mark: number | null): WriteTime {
  const zone = new ZoneOffsets(timeZone);
  let known = { hour: NaN, offset: NaN, before: new Fragment(''), after: new Fragment('') };
  return (out, time) => {
    const offset = zone.at(time);
    const local = time + offset;
    if (offset !== known.offset || !(local >= known.hour && local < known.hour + HOUR)) {
      const hour = Math.floor(local / HOUR) * HOUR;
      const start = new Date(hour).toISOString().slice(0, 13);
      const [before, after] = style === 'iso' ? [start, formatOffset(offset)] : [start.replace('T', ' '), ''];
      known = { hour, offset, before: new Fragment(before), after: new Fragment(after) };
    }
    out.fragment(known.before);
    out.withinHour(local - known.hour, mark);
    out.fragment(known.after);
  };
}

/** A time as spreadsheets hold it: local days since the end of 1899. */
export function spreadsheetDays(time: number, zone: ZoneOffsets): number {
  return (time + zone.at(time)) / DAY + 25_569;
}
