import { ALL_TIME, MISSING, OVER_RANGE, sliceBlock, type Block, type TimeRange } from '../../src-shared/readings';
import type { Aggregate } from '../../src-shared/statistics';
import type { ScanSource } from '../recording/scan-source';
import { streamsHolding } from './streams';

const ROWS_PER_BLOCK = 1000;

export interface AggregateQuery {
  /** A channel may appear more than once. */
  columns: readonly { channel: string; aggregate: Aggregate }[];
  intervalMs: number;
  /** Rows start at whole intervals from this time, in either direction. */
  origin: number;
  /** The scans to take in. A row that the range cuts covers only its part. */
  range?: TimeRange;
  /** Called with a scan's time about every thousand scans, however long a row is. It may throw to stop. */
  onRead?(time: number): void;
}

/** One channel's readings in one row. */
class Tally {
  private count = 0;
  private sum = 0;
  private min = Infinity;
  private max = -Infinity;
  private last = 0;
  private overRange = false;

  add(values: Float64Array, start: number, end: number): void {
    let { count, sum, min, max, last } = this;
    for (let index = start; index < end; index++) {
      const value = values[index]!;
      if (Number.isFinite(value)) {
        count++;
        sum += value;
        if (value < min) min = value;
        if (value > max) max = value;
        last = value;
      } else if (!Number.isNaN(value)) {
        this.overRange = true;
        last = OVER_RANGE;
      }
    }
    this.count = count;
    this.sum = sum;
    this.min = min;
    this.max = max;
    this.last = last;
  }

  result(wanted: Aggregate): number {
    if (this.overRange) return wanted === 'last' ? this.last : OVER_RANGE;
    if (this.count === 0) return MISSING;
    return wanted === 'mean' ? this.sum / this.count : this[wanted];
  }

  clear(): void {
    this.count = this.sum = 0;
    this.min = Infinity;
    this.max = -Infinity;
    this.overRange = false;
  }
}

/** Feeds one stream's scans to its channels' tallies. */
class Feeder {
  /** Of the next scan. */
  time = Infinity;
  private block: Block | undefined;
  private index = 0;

  constructor(
    private readonly blocks: Iterator<Block>,
    private readonly tallies: Tally[],
    private readonly onRead: AggregateQuery['onRead'],
  ) {
    this.load();
  }

  feedUntil(limit: number): void {
    while (this.time < limit) {
      const { times, columns } = this.block!;
      let end = this.index + 1;
      while (end < times.length && times[end]! < limit) end++;
      for (let column = 0; column < columns.length; column++)
        this.tallies[column]!.add(columns[column]!, this.index, end);
      this.index = end;
      if (end < times.length) this.time = times[end]!;
      else this.load();
    }
  }

  private load(): void {
    this.block = this.blocks.next().value as Block | undefined;
    this.index = 0;
    this.time = this.block?.times[0] ?? Infinity;
    if (this.block) this.onRead?.(this.time);
  }
}

/** The start of the row that holds `time`. */
export function rowStart(time: number, origin: number, intervalMs: number): number {
  return origin + Math.floor((time - origin) / intervalMs) * intervalMs;
}

/**
 * Scans at a coarser interval, in stored units and constant memory. The row at T covers T <= time < T + interval, and
 * an interval with no scan has no row. Missing readings are skipped. One over-range reading makes the mean, minimum
 * and maximum over-range, since the other readings alone would understate what happened.
 */
export function* aggregate(
  source: ScanSource,
  { columns, intervalMs, origin, range = ALL_TIME, onRead }: AggregateQuery,
): Generator<Block> {
  if (!(intervalMs >= 1 && Number.isFinite(intervalMs + origin)))
    throw new RangeError('Rows need a finite origin and an interval of at least 1 ms');
  const tallies = new Map(columns.map(({ channel }) => [channel, new Tally()]));
  const cells = columns.map(({ channel }) => tallies.get(channel)!);
  const feeders = streamsHolding(source.info, [...tallies.keys()]).map(
    ({ key, channels }) =>
      new Feeder(
        source.blocks(key, channels, range)[Symbol.iterator](),
        channels.map((channel) => tallies.get(channel)!),
        onRead,
      ),
  );
  for (;;) {
    const block = {
      times: new Float64Array(ROWS_PER_BLOCK),
      columns: columns.map(() => new Float64Array(ROWS_PER_BLOCK)),
    };
    for (let row = 0; row < ROWS_PER_BLOCK; row++) {
      let next = Infinity;
      for (const feeder of feeders) next = Math.min(next, feeder.time);
      if (next === Infinity) {
        if (row > 0) yield sliceBlock(block, 0, row);
        return;
      }
      const start = (block.times[row] = rowStart(next, origin, intervalMs));
      for (const cell of cells) cell.clear();
      for (const feeder of feeders) feeder.feedUntil(start + intervalMs);
      for (let column = 0; column < cells.length; column++)
        block.columns[column]![row] = cells[column]!.result(columns[column]!.aggregate);
    }
    yield block;
  }
}
