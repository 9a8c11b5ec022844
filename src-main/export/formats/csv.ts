import { SECOND } from '../../../src-shared/time/duration';
import { csvStyleOf, DECIMAL_MARKS, SEPARATORS } from '../../../src-shared/formats/export';
import { elapsedZero } from '../../../src-shared/run/model';
import { Fragment, type ByteWriter } from '../byte-writer';
import { clockWriter, type WriteTime } from '../clock-writer';
import { RoundedRows } from '../rounded-rows';
import { headingOf, planTable, sourceColumn, timeHeadings, type Table } from '../table';
import { textCell, textFormat, type TextLayout } from './text';

const QUOTE = '"'.charCodeAt(0);
const POINT = '.'.charCodeAt(0);

export const csv = textFormat(
  (source, options, onProgress) => planTable(source, 'csv', options, onProgress),
  csvLayout,
);

export function csvLayout({ source: { info }, options, columns, time }: Table): TextLayout {
  const { decimalMark, separator } = csvStyleOf(options);
  const between = SEPARATORS[separator];
  const gap = between.charCodeAt(0);
  const mark = DECIMAL_MARKS[decimalMark].charCodeAt(0);
  const quoteNumbers = mark === gap;

  // The default form keeps its two time columns in a run with no date, so that scripts find the channels in place.
  const times = timeHeadings(options.time ?? 'iso');
  if (time === 'local') times[0] = `Time (${info.timeZone})`;
  const source = sourceColumn(info);
  const headings = [...times, ...columns.map(headingOf), ...source.headings];
  const rowEnd = new Fragment(`${source.cells.map((cell) => between + cell).join('')}\r\n`);
  const hasClock = times.length > 1;
  const writeClock = clockFor(time, info.timeZone, mark, quoteNumbers);

  const zero = elapsedZero(info);
  const numbers = new RoundedRows(
    columns.map(({ conversion: { scale, offset }, decimals }) => ({ scale, offset, decimals })),
  );
  return {
    header: `\uFEFF${headings.map(textCell).join(between)}\r\n`,
    rows(out, { times: rowTimes, columns: stored }) {
      numbers.load(stored);
      for (let row = 0; row < rowTimes.length; row++) {
        if (hasClock) {
          writeClock?.(out, rowTimes[row]!);
          out.byte(gap);
        }
        const elapsed = rowTimes[row]! - zero;
        if (quoteNumbers) {
          writeQuoted(out, elapsed / SECOND, 3, mark);
          for (let column = 0; column < columns.length; column++) {
            out.byte(gap);
            writeQuoted(out, numbers.shown(column, row), columns[column]!.decimals, mark);
          }
        } else {
          out.seconds(elapsed, mark);
          out.cells(numbers, row, gap, mark);
        }
        out.fragment(rowEnd);
      }
    },
  };
}

function writeQuoted(out: ByteWriter, value: number, decimals: number, mark: number): void {
  if (!Number.isFinite(value)) return;
  out.byte(QUOTE);
  out.fixed(value, decimals, mark);
  out.byte(QUOTE);
}

function clockFor(style: Table['time'], timeZone: string, mark: number, quote: boolean): WriteTime | undefined {
  if (style === 'elapsed') return undefined;
  if (style === 'iso') return clockWriter(style, timeZone, POINT);
  const write: WriteTime =
    style === 'local' ? clockWriter(style, timeZone, mark) : (out, time) => out.fixed(time / SECOND, 3, mark);
  if (!quote) return write;
  return (out, time) => {
    out.byte(QUOTE);
    write(out, time);
    out.byte(QUOTE);
  };
}
