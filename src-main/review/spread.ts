import type { Block } from '../../src-shared/run/readings';
import type { Spread } from '../../src-shared/review/statistics';
import type { Conversion } from '../../src-shared/thermocouples/temperature-units';

/** Gathers the spread from rows with a column for each probe. A row counts if two probes have a good reading in it. */
export class SpreadAccumulator {
  private count = 0;
  private sum = 0;
  private greatest = { value: -1, time: 0, hottest: '', coldest: '' };

  constructor(private readonly names: string[]) {}

  add({ times, columns }: Block): void {
    for (let row = 0; row < times.length; row++) {
      let good = 0;
      let min = Infinity;
      let max = -Infinity;
      for (let column = 0; column < columns.length; column++) {
        const value = columns[column]![row]!;
        if (!Number.isFinite(value)) continue;
        good++;
        if (value < min) min = value;
        if (value > max) max = value;
      }
      if (good < 2) continue;
      this.count++;
      this.sum += max - min;
      if (max - min > this.greatest.value) this.setGreatest(times[row]!, columns, row, min, max);
    }
  }

  /** A spread is a difference, so it takes the scale and no offset. */
  result({ unit, scale }: Conversion): Spread | null {
    if (this.count === 0) return null;
    const greatest = { ...this.greatest, value: this.greatest.value * scale };
    return { unit, channels: this.names, mean: (this.sum / this.count) * scale, greatest };
  }

  private setGreatest(time: number, columns: Float64Array[], row: number, min: number, max: number): void {
    const hottest = this.names[columns.findIndex((column) => column[row] === max)]!;
    const coldest = this.names[columns.findLastIndex((column) => column[row] === min)]!;
    this.greatest = { value: max - min, time, hottest, coldest };
  }
}
