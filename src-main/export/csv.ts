import { MINUTE, SECOND } from '../../src-shared/duration';
import { durationOf, elapsedZero, shownChannels } from '../../src-shared/run';
import { ZoneOffsets } from '../../src-shared/time-zone';
import { conversionFor, convert } from '../../src-shared/units';
import { readRows } from '../recording/rows';
import type { ScanSource } from '../recording/scan-source';
import type { ByteWriter } from './byte-writer';

const COMMA = ','.charCodeAt(0);
const POINT = '.'.charCodeAt(0);

/** A cell that a spreadsheet shows as text, whatever it starts with. */
function textCell(text: string): string {
  const inert = /^[=+\-@\t\r]/.test(text) ? `'${text}` : text;
  return /[",\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** Writes ISO 8601 times, working out the date and the offset only once a minute. */
function isoTimeWriter(out: ByteWriter, timeZone: string): (time: number) => void {
  const zone = new ZoneOffsets(timeZone);
  let minute = NaN;
  let before = Buffer.alloc(0);
  let after = before;
  return (time) => {
    if (!(time >= minute && time < minute + MINUTE)) {
      minute = Math.floor(time / MINUTE) * MINUTE;
      const iso = zone.iso(minute);
      [before, after] = [Buffer.from(iso.slice(0, 17)), Buffer.from(iso.slice(23))];
    }
    const within = (time - minute) | 0;
    out.bytes(before);
    out.padded(within / SECOND, 2);
    out.byte(POINT);
    out.padded(within % SECOND, 3);
    out.bytes(after);
  };
}

/** Writes the run as CSV, and returns the number of rows. */
export function writeCsv(source: ScanSource, out: ByteWriter, onProgress: (fraction: number) => void): number {
  const { info } = source;
  const channels = shownChannels(info.streams);
  const conversions = channels.map((channel) => conversionFor(channel, info.temperatureUnit));
  const decimals = channels.map((channel) => (channel.quantity === 'other' ? 4 : 3));
  const headings = channels.map(({ name }, column) => textCell(`${name} (${conversions[column]!.unit})`));
  // The mark is on every row, so that it goes along with any part that is copied.
  const [sourceHeading, sourceCell] = info.simulated ? [',Source', ',simulated'] : ['', ''];
  const rowEnd = Buffer.from(`${sourceCell}\r\n`);
  out.text(`\uFEFFTime,Elapsed (s),${headings.join(',')}${sourceHeading}\r\n`);

  const writeTime = isoTimeWriter(out, info.timeZone);
  const zero = elapsedZero(info);
  let rows = 0;
  for (const { times, columns } of readRows(
    source,
    channels.map(({ key }) => key),
  )) {
    for (let row = 0; row < times.length; row++) {
      if (info.dated) writeTime(times[row]!);
      out.byte(COMMA);
      out.fixed((times[row]! - zero) / SECOND, 3, POINT);
      for (let column = 0; column < columns.length; column++) {
        const value = columns[column]![row]!;
        out.byte(COMMA);
        if (Number.isFinite(value)) out.fixed(convert(value, conversions[column]!), decimals[column]!, POINT);
      }
      out.bytes(rowEnd);
    }
    rows += times.length;
    onProgress((times.at(-1)! - info.first!) / (durationOf(info) || 1));
  }
  return rows;
}
