import { ALL_TIME, MISSING, sliceBlock, type Block, type TimeRange } from '../../src-shared/readings';
import type { ScanSource } from './scan-source';

const ROWS_PER_BLOCK = 1000;

/** One stream's next scan, and where its channels go in a row. */
class Cursor {
  time = Infinity;
  private block: Block | undefined;
  private index = 0;

  constructor(
    private readonly blocks: Iterator<Block>,
    private readonly targets: number[],
  ) {
    this.load();
  }

  moveInto(columns: Float64Array[], row: number): void {
    const block = this.block!;
    for (let column = 0; column < this.targets.length; column++) {
      columns[this.targets[column]!]![row] = block.columns[column]![this.index]!;
    }
    if (++this.index < block.times.length) this.time = block.times[this.index]!;
    else this.load();
  }

  private load(): void {
    this.block = this.blocks.next().value as Block | undefined;
    this.index = 0;
    this.time = this.block?.times[0] ?? Infinity;
  }
}

/**
 * The channels as one table, a column each in the order given. Scans of different streams within half an interval of
 * each other share a row, which takes the time of the fastest, then first, of them. Every reading appears exactly once.
 */
export function* readRows(
  source: ScanSource,
  channels: readonly string[],
  range: TimeRange = ALL_TIME,
): Generator<Block> {
  const streams = source.info.streams
    .map((stream) => {
      const own = new Set(stream.channels.map((channel) => channel.key));
      return { ...stream, keys: channels.filter((key) => own.has(key)) };
    })
    .filter(({ keys }) => keys.length > 0)
    .sort((a, b) => a.intervalMs - b.intervalMs);
  const [fastest] = streams;
  if (!fastest) return;
  if (streams.length === 1) return yield* source.blocks(fastest.key, channels, range);

  const cursors = streams.map(
    ({ key, keys }) =>
      new Cursor(
        source.blocks(key, keys, range)[Symbol.iterator](),
        keys.map((channel) => channels.indexOf(channel)),
      ),
  );
  const half = fastest.intervalMs / 2;
  let previous = -Infinity;
  for (;;) {
    const times = new Float64Array(ROWS_PER_BLOCK);
    const columns = channels.map(() => new Float64Array(ROWS_PER_BLOCK).fill(MISSING));
    for (let row = 0; row < ROWS_PER_BLOCK; row++) {
      let earliest = Infinity;
      for (const cursor of cursors) earliest = Math.min(earliest, cursor.time);
      if (earliest === Infinity) {
        if (row > 0) yield sliceBlock({ times, columns }, 0, row);
        return;
      }
      let anchor = 0;
      while (cursors[anchor]!.time > earliest + half) anchor++;
      const time = cursors[anchor]!.time;
      for (const cursor of cursors) if (cursor.time <= time + half) cursor.moveInto(columns, row);
      // Only scans much closer together than their stream's interval can need the nudge.
      times[row] = previous = Math.max(time, previous + 1);
    }
    yield { times, columns };
  }
}
