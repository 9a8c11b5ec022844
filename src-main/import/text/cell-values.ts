import { MISSING, OVER_RANGE } from '../../../src-shared/run/readings';
import { conversionFor, convert, convertBack, FROM_CELSIUS } from '../../../src-shared/thermocouples/temperature-units';
import type { Notes } from '../notes';
import { temperatureUnitOf } from '../units';
import type { Numbers } from './numbers';
import { Oddity } from './oddities';
import type { ChannelColumn } from './roles';
import type { Rows } from './rows';

/** PicoLog 5's mark for a missing reading is a row of these. */
const ASTERISK = 42;
/** Instruments that speak SCPI write ±9.9E+37 for an overload, and 9.91E+37 for no number at all. */
const SCPI = { overload: 9e37, notANumber: 9.91e37 };
const ABSOLUTE_ZERO = -273.15;
/** No thermometer reads this; loggers write it, or more, for an open input. */
const HOTTEST = 9999;

/** The values between which a cell is a reading, and not a logger's mark for none. */
function limitsOf({ unit, difference }: ChannelColumn, familiar: boolean): [number, number] {
  const scale = familiar || difference ? undefined : temperatureUnitOf(unit);
  if (scale !== 'C' && scale !== 'F') return [-SCPI.overload, SCPI.overload];
  return [convert(ABSOLUTE_ZERO, FROM_CELSIUS[scale]) - 1, HOTTEST];
}

/** Reads the channels' cells of each row, and counts those that are no readings. */
export class CellValues {
  readonly values: Float64Array;
  private readonly cells: Int32Array;
  private readonly lows: Float64Array;
  private readonly highs: Float64Array;
  private readonly withUnitCells: number[];
  private readonly unreadable = new Oddity('cell', 'with no readable number became a gap');
  private readonly marks = new Oddity('cell', "with a logger's mark for an open or over-range input became a gap");
  private readonly otherUnit = new Oddity('cell', 'in another unit became a gap');

  constructor(
    private readonly columns: ChannelColumn[],
    private readonly numbers: Numbers,
    familiar: boolean,
  ) {
    this.values = new Float64Array(columns.length);
    this.cells = Int32Array.from(columns, ({ cell }) => cell);
    this.lows = Float64Array.from(columns, (column) => limitsOf(column, familiar)[0]);
    this.highs = Float64Array.from(columns, (column) => limitsOf(column, familiar)[1]);
    this.withUnitCells = columns.flatMap(({ unitCell }, at) => (unitCell === undefined ? [] : at));
  }

  read(rows: Rows): void {
    const { cells, values, lows, highs, numbers } = this;
    for (let column = 0; column < cells.length; column++) {
      const cell = cells[column]!;
      if (rows.isEmpty(cell)) values[column] = MISSING;
      else if (!numbers.readPlain(rows, cell, values, column)) {
        values[column] = numbers.readAny(rows, cell, this.columns[column]!.writtenUnit);
        if (Number.isNaN(values[column]) && rows.bytes[rows.starts[cell]!] !== ASTERISK)
          this.unreadable.add(rows, cell);
      }
      if (values[column]! <= lows[column]! || values[column]! >= highs[column]!) this.dropMark(rows, column);
    }
    if (this.withUnitCells.length > 0) for (const column of this.withUnitCells) this.followUnit(rows, column);
  }

  report(notes: Notes): void {
    for (const found of [this.unreadable, this.marks, this.otherUnit]) found.report(notes);
  }

  private dropMark(rows: Rows, column: number): void {
    const value = this.values[column]!;
    const isOverload = value !== SCPI.notANumber && (value > 0 || value <= -SCPI.overload);
    this.values[column] = isOverload ? OVER_RANGE : MISSING;
    this.marks.add(rows, this.cells[column]);
  }

  /** Someone may press the °C/°F button during a run. */
  private followUnit(rows: Rows, column: number): void {
    const { unit, unitCell, difference } = this.columns[column]!;
    const now = rows.text(unitCell!);
    if (now === unit || now === '' || !Number.isFinite(this.values[column])) return;
    const [from, to] = [now, unit].map(temperatureUnitOf);
    const channel = { unit, quantity: difference ? 'difference' : 'temperature' } as const;
    if (!from || !to) this.otherUnit.add(rows, unitCell);
    this.values[column] =
      from && to
        ? convert(convertBack(this.values[column]!, conversionFor(channel, from)), conversionFor(channel, to))
        : MISSING;
  }
}
