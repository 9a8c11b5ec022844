import type { Band, ChannelStatistics } from '../../src-shared/review/statistics';
import { isOutage } from '../../src-shared/run/readings';
import { convertBack, type Conversion } from '../../src-shared/thermocouples/temperature-units';

type BandTimes = NonNullable<ChannelStatistics['band']>;

/** Adds up how long one channel is below, within and above a band. */
export class BandTimer {
  readonly time: BandTimes = { belowMs: 0, withinMs: 0, aboveMs: 0 };
  private readonly low: number;
  private readonly high: number;

  constructor(
    private readonly intervalMs: number,
    conversion: Conversion,
    band: Band | undefined,
  ) {
    // A reading of 25.1 is stored as the nearest float32, and must still be on a limit of 25.1.
    const forms = (limit: number): number[] => {
      const stored = Number(convertBack(limit, conversion).toFixed(10));
      return [stored, Math.fround(stored)];
    };
    this.low = Math.min(...forms(band?.low ?? -Infinity));
    this.high = Math.max(...forms(band?.high ?? Infinity));
  }

  sideOf(value: number): keyof BandTimes {
    return value < this.low ? 'belowMs' : value > this.high ? 'aboveMs' : 'withinMs';
  }

  add(value: number, ms: number): void {
    this.time[this.sideOf(value)] += ms;
  }

  /** The last scan is left out, since how long it lasts depends on the next. */
  addScans(times: Float64Array, values: Float64Array): void {
    const { low, high, intervalMs } = this;
    let [belowMs, withinMs, aboveMs] = [0, 0, 0];
    for (let index = 0; index < values.length - 1; index++) {
      const value = values[index]!;
      if (!Number.isFinite(value) || isOutage(times[index]!, times[index + 1]!, intervalMs)) continue;
      const ms = times[index + 1]! - times[index]!;
      if (value < low) belowMs += ms;
      else if (value > high) aboveMs += ms;
      else withinMs += ms;
    }
    this.time.belowMs += belowMs;
    this.time.withinMs += withinMs;
    this.time.aboveMs += aboveMs;
  }
}
