import { isOutage } from '../../src-shared/run/readings';
import type { Trace, TraceQuery } from '../../src-shared/chart/traces';
import type { ScanSource } from './scan-source';
import { levelsFor } from './summaries';

/** Reduces one channel's scans and summaries, given in time order, to a point a column. */
class TraceBuilder {
  private readonly points = {
    times: [] as number[],
    min: [] as number[],
    max: [] as number[],
    mean: [] as number[],
    breaks: [] as number[],
  };
  private columnEnd = -Infinity;
  private firstTime = NaN;
  private lastTime = NaN;
  private min = NaN;
  private max = NaN;
  private sum = 0;
  private count = 0;
  private broken = false;
  private breakPending = false;

  constructor(private readonly columnMs: number) {}

  add(time: number, min: number, max: number, mean: number, count: number, broken: boolean): void {
    if (broken) this.breakPending = true;
    if (count === 0) return;
    if (time >= this.columnEnd) {
      this.closeColumn();
      // Columns lie on fixed multiples, so that a trace keeps its shape while the chart scrolls.
      this.columnEnd = (Math.floor(time / this.columnMs) + 1) * this.columnMs;
      this.firstTime = time;
      this.min = min;
      this.max = max;
    }
    if (min < this.min) this.min = min;
    if (max > this.max) this.max = max;
    this.lastTime = time;
    this.sum += mean * count;
    this.count += count;
    if (this.breakPending) this.broken = true;
    this.breakPending = false;
  }

  addScans(times: Float64Array, values: Float64Array, previousTime: number | null, intervalMs: number): void {
    let previous = previousTime ?? times[0]!;
    for (let index = 0; index < times.length;) {
      const first = values[index]!;
      const good = Number.isFinite(first);
      this.add(
        times[index]!,
        first,
        first,
        first,
        good ? 1 : 0,
        !good || isOutage(previous, times[index]!, intervalMs),
      );
      previous = times[index++]!;
      if (!good) continue;
      // The column's further good scans, in locals: this loop is most of the work of a zoom.
      let { min, max, sum } = this;
      const { columnEnd } = this;
      const start = index;
      for (; index < times.length; index++) {
        const time = times[index]!;
        const value = values[index]!;
        if (time >= columnEnd || !Number.isFinite(value) || isOutage(previous, time, intervalMs)) break;
        if (value < min) min = value;
        if (value > max) max = value;
        sum += value;
        previous = time;
      }
      this.min = min;
      this.max = max;
      this.sum = sum;
      this.count += index - start;
      this.lastTime = previous;
    }
  }

  finish(channel: string): Trace {
    this.closeColumn();
    return { channel, columnMs: this.columnMs, ...this.points };
  }

  private closeColumn(): void {
    if (this.count === 0) return;
    const { points } = this;
    points.times.push((this.firstTime + this.lastTime) / 2);
    points.min.push(this.min);
    points.max.push(this.max);
    points.mean.push(this.sum / this.count);
    points.breaks.push(this.broken ? 1 : 0);
    this.sum = this.count = 0;
    this.broken = false;
  }
}

/** Just short of the finest summaries, columns are made up to half as wide again: that spares reading most scans one by one. */
function columnFor({ from, to, width }: TraceQuery, intervalMs: number): number {
  const asked = Math.max(1, (to - from) / width);
  const summarised = Math.ceil(2 ** levelsFor(intervalMs)[0]! / 1.5);
  return asked < summarised && summarised <= 1.5 * asked ? summarised : asked;
}

/** What a chart draws, in stored units. The work follows the chart's width, not the run's length. */
export function readTraces(source: ScanSource, query: TraceQuery): Trace[] {
  const wanted = new Set(query.channels);
  return source.info.streams.flatMap(({ key, intervalMs, channels }) => {
    const keys = channels.map((channel) => channel.key).filter((channel) => wanted.has(channel));
    if (keys.length === 0) return [];
    const columnMs = columnFor(query, intervalMs);
    // One scan beyond each end, so that lines reach the edges.
    const range = { from: query.from - 1.5 * intervalMs, to: query.to + 1.5 * intervalMs };
    const builders = keys.map(() => new TraceBuilder(columnMs));
    let previous: number | null = null;
    for (const [index, builder] of builders.entries()) {
      previous = source.summarise?.(keys[index]!, range, columnMs, builder.add.bind(builder)) ?? null;
    }
    const unsummarised = { from: Math.max(range.from, previous === null ? -Infinity : previous + 1), to: range.to };
    if (previous !== null && previous < range.from) previous = null;
    for (const { times, columns } of source.blocks(key, keys, unsummarised, 'fleeting')) {
      builders.forEach((builder, index) => builder.addScans(times, columns[index]!, previous, intervalMs));
      previous = times.at(-1)!;
    }
    return builders.map((builder, index) => builder.finish(keys[index]!));
  });
}
