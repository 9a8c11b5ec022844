import type { Block } from '../../../src-shared/run/readings';

/** The lowest and highest good reading of each row, and whether the row has them all. The arrays are used again. */
export class Across {
  lows = new Float64Array();
  highs = new Float64Array();
  lacking = new Uint8Array();

  read({ times: { length }, columns }: Block): void {
    if (this.lows.length < length)
      [this.lows, this.highs, this.lacking] = [
        new Float64Array(length),
        new Float64Array(length),
        new Uint8Array(length),
      ];
    const { lows, highs, lacking } = this;
    lows.fill(Infinity, 0, length);
    highs.fill(-Infinity, 0, length);
    lacking.fill(0, 0, length);
    for (const values of columns) {
      for (let row = 0; row < length; row++) {
        const value = values[row]!;
        if (!Number.isFinite(value)) lacking[row] = 1;
        else {
          if (value < lows[row]!) lows[row] = value;
          if (value > highs[row]!) highs[row] = value;
        }
      }
    }
  }
}

export type WatchAcross = (rows: Block, across: Across) => void;

/** Which column has this reading in a row. */
export function columnWith({ columns }: Block, row: number, value: number): number {
  return columns.findIndex((values) => values[row] === value);
}
