import { blockOf, MISSING, OVER_RANGE, scanAt, stateOf, type Batch, type Scan } from '../../src-shared/run/readings';

/**
 * Reduces one unit's stream to the recording's longer interval. The first scan is kept as it is; after that each
 * interval gives one scan, at the time of its last reading.
 */
export class Thinner {
  private due: number | undefined;
  private lastTime: number | undefined;
  private latest: number[] = [];
  private sums: number[] = [];
  private counts: number[] = [];

  constructor(
    private readonly intervalMs: number,
    private readonly streamIntervalMs: number,
    private readonly keep: 'last' | 'mean',
  ) {}

  add(batch: Batch): Batch {
    if (this.intervalMs === this.streamIntervalMs) return batch;
    const kept: Scan[] = [];
    const slack = this.streamIntervalMs / 2;
    for (let row = 0; row < batch.times.length; row++) {
      const scan = scanAt(batch, row);
      this.due ??= scan.time;
      if (scan.time > this.due + slack) {
        // An outage ran past the end of the interval. What came before it is kept, and so is the first scan after it.
        if (this.lastTime !== undefined) kept.push(this.close());
        this.due = scan.time;
      }
      this.include(scan);
      if (scan.time < this.due - slack) continue;
      kept.push(this.close());
      this.due += this.intervalMs;
    }
    return { stream: batch.stream, ...blockOf(kept, batch.columns.length) };
  }

  private include({ time, values }: Scan): void {
    this.lastTime = time;
    for (let column = 0; column < values.length; column++) {
      const value = values[column]!;
      if (stateOf(value) === 'missing') continue;
      this.latest[column] = value;
      // An over-range reading makes the sum infinite, and so the mean over-range: the rest alone would be too low.
      this.sums[column] = (this.sums[column] ?? 0) + value;
      this.counts[column] = (this.counts[column] ?? 0) + 1;
    }
    this.latest.length = values.length;
  }

  private close(): Scan {
    const values = Array.from(this.latest, (latest: number | undefined, column) => {
      if (latest === undefined) return MISSING;
      if (this.keep === 'last') return latest;
      return Number.isFinite(this.sums[column]) ? Math.fround(this.sums[column]! / this.counts[column]!) : OVER_RANGE;
    });
    const scan = { time: this.lastTime!, values };
    this.lastTime = undefined;
    [this.latest, this.sums, this.counts] = [[], [], []];
    return scan;
  }
}
