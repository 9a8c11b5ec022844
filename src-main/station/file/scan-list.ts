import { concatBlocks, type Batch, type Block } from '../../../src-shared/run/readings';

// A block of one scan is mostly overhead, so small ones are joined: soon, since all units' come due in the same cycle.
const JOIN_EVERY = 8;
const FULL_BLOCK_SCANS = 200;

/** Several streams' scans, compactly in memory. */
export class ScanList {
  private readonly streams = new Map<string, { joined: Block[]; loose: Block[] }>();

  get batches(): Batch[] {
    return [...this.streams].flatMap(([stream, { joined, loose }]) =>
      [...joined, ...(loose.length > 1 ? [concatBlocks(loose)] : loose)].map(({ times, columns }) => ({
        stream,
        times,
        columns,
      })),
    );
  }

  /** With `keepMs`, lets go of scans that are older than the newest by much more than that. */
  add(batch: Batch, keepMs: number = Infinity): void {
    const own = this.streams.get(batch.stream) ?? { joined: [], loose: [] };
    this.streams.set(batch.stream, own);
    if (own.loose.push(batch) < JOIN_EVERY) return;
    const growing = (own.joined.at(-1)?.times.length ?? Infinity) < FULL_BLOCK_SCANS ? own.joined.splice(-1) : [];
    own.joined.push(concatBlocks([...growing, ...own.loose.splice(0)]));
    while (own.joined[0]!.times.at(-1)! < batch.times.at(-1)! - keepMs) own.joined.shift();
  }
}
