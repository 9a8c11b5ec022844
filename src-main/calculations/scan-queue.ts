import { blockOf, concatBlocks, firstAtOrAfter, sliceBlock, type Block } from '../../src-shared/run/readings';

/** How far from a time, in intervals, a scan may be and still count for it: a half, and room for drift. */
const REACH = 0.6;
/** A scan this near cannot be beaten by the next one. */
const CLEARLY_NEAREST = 0.45;

export const NO_SCAN = -1;
export const UNDECIDED = -2;

/** Some columns of one stream's latest scans, held for formulas that run on another stream's times. */
export class ScanQueue {
  block: Block;
  private cursor = 0;

  constructor(
    private readonly intervalMs: number,
    private readonly columns: readonly number[],
  ) {
    this.block = blockOf([], columns.length);
  }

  add({ times, columns }: Block): void {
    const wanted = { times, columns: this.columns.map((column) => columns[column]!) };
    this.block = this.block.times.length > 0 ? concatBlocks([this.block, wanted]) : wanted;
  }

  /** Lets go of the scans that cannot count for this time or a later one. */
  forgetBefore(time: number): void {
    this.block = sliceBlock(this.block, firstAtOrAfter(this.block.times, time - REACH * this.intervalMs));
    this.cursor = 0;
  }

  /**
   * The row of the scan nearest to a time, which must not go back between calls.
   * No scan up to `completeUntil` is still to come.
   */
  nearest(time: number, now: number, completeUntil: number): number {
    const { times } = this.block;
    while (this.cursor < times.length && times[this.cursor]! < time) this.cursor++;
    const before = this.cursor > 0 ? time - times[this.cursor - 1]! : Infinity;
    const after = this.cursor < times.length ? times[this.cursor]! - time : Infinity;
    const reach = REACH * this.intervalMs;
    const decided =
      after < Infinity || completeUntil >= time + reach || (now >= time && before <= CLEARLY_NEAREST * this.intervalMs);
    if (!decided) return UNDECIDED;
    if (Math.min(before, after) > reach) return NO_SCAN;
    return before <= after ? this.cursor - 1 : this.cursor;
  }
}
