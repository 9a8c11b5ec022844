import { MINUTE } from '../time/duration';
import { MISSING } from '../run/readings';

/** Change per minute: from the reading one window ago, or the previous scan if that is longer ago, to the present one. */
export class RateWindow {
  private times: number[] = [];
  private values: number[] = [];
  private oldest = 0;

  constructor(
    private readonly windowMs: number,
    private readonly intervalMs: number,
  ) {}

  /** Missing until a whole window has passed, and where the reading of one window ago is missing. */
  add(time: number, value: number): number {
    if (!Number.isFinite(value)) return MISSING;
    // Scan times drift, so the scan nearest to the window's start counts.
    const start = Math.min(time - this.windowMs + this.intervalMs / 2, time - 1);
    while (this.oldest + 1 < this.times.length && this.times[this.oldest + 1]! <= start) this.oldest++;
    if (this.oldest > 1024 && this.oldest * 2 > this.times.length) {
      this.times = this.times.slice(this.oldest);
      this.values = this.values.slice(this.oldest);
      this.oldest = 0;
    }
    this.times.push(time);
    this.values.push(value);
    const then = this.times[this.oldest]!;
    if (then > start || time - then > this.windowMs + 1.5 * this.intervalMs) return MISSING;
    return ((value - this.values[this.oldest]!) * MINUTE) / (time - then);
  }
}
