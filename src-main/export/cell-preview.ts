import { SECOND } from '../../src-shared/time/duration';
import type { ExportPreview } from '../../src-shared/formats/export';
import { formatFixed } from '../../src-shared/basics/numbers';
import { elapsedZero } from '../../src-shared/run/model';
import { ZoneOffsets } from '../../src-shared/time/time-zone';
import { convert } from '../../src-shared/thermocouples/temperature-units';
import { headingOf, sourceColumn, timeHeadings, type Table } from './table';

/** The table as a program that opens it would show it. */
export function previewCells(table: Table): ExportPreview {
  const { info } = table.source;
  const zone = new ZoneOffsets(info.timeZone);
  const clock = (time: number): string[] =>
    ({
      iso: [zone.iso(time)],
      local: [zone.iso(time).slice(0, 23).replace('T', ' ')],
      unix: [formatFixed(time / SECOND, 3)],
      elapsed: [],
    })[table.time];
  const source = sourceColumn(info);
  return {
    headings: [...timeHeadings(table.time), ...table.columns.map(headingOf), ...source.headings],
    rows: [...table.blocks()].flatMap(({ times, columns }) =>
      Array.from(times, (time, row) => [
        ...clock(time),
        formatFixed((time - elapsedZero(info)) / SECOND, 3),
        ...table.columns.map(({ conversion, decimals }, column) => {
          const value = convert(columns[column]![row]!, conversion);
          return Number.isFinite(value) ? formatFixed(value, decimals) : '';
        }),
        ...source.cells,
      ]),
    ),
  };
}
