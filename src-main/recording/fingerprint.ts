// The fingerprint of a run, as docs/reference/file-format.md defines it. It is printed on reports, so it must never change.
import { createHash } from 'node:crypto';
import type { StreamInfo } from '../../src-shared/run/model';
import { concatBlocks, sliceBlock, type Block } from '../../src-shared/run/readings';
import { bytesOf } from './bytes';

export const HASHED_SCANS = 1000;

const START = '00'.repeat(32);
const TIMES = '';
const QUIET_NAN_HIGH_WORD = 0x7ff80000;

/** How far a stream has been hashed. */
export interface Hashes {
  scans: number;
  /** Of the last of those scans. */
  lastTime: number | null;
  /** Each column's hash so far, by channel key. The times have the empty key. */
  columns: [key: string, hash: string][];
}

export const NO_HASHES: Hashes = { scans: 0, lastTime: null, columns: [] };

/** Takes the scans that follow `from`, in blocks of any size. */
export class StreamHasher {
  private scans: number;
  private lastTime: number | null;
  private readonly columns: Map<string, string>;
  private readonly numbers = new Float64Array(1 + HASHED_SCANS);
  private readonly words = new Uint32Array(this.numbers.buffer);
  private rest: Block | undefined;

  constructor(
    private readonly stream: StreamInfo,
    from: Hashes = NO_HASHES,
  ) {
    this.scans = from.scans;
    this.lastTime = from.lastTime;
    this.columns = new Map(from.columns);
  }

  /** Up to the last full thousand of scans. */
  get hashes(): Hashes {
    return { scans: this.scans, lastTime: this.lastTime, columns: [...this.columns] };
  }

  add(block: Block): void {
    const all = this.rest ? concatBlocks([this.rest, block]) : block;
    let start = 0;
    for (; start + HASHED_SCANS <= all.times.length; start += HASHED_SCANS)
      this.hash(sliceBlock(all, start, start + HASHED_SCANS));
    this.rest = start < all.times.length ? concatBlocks([sliceBlock(all, start)]) : undefined;
  }

  /** A hash for each column, which also says whose it is. Nothing can be added after this. */
  finish(): string[] {
    if (this.rest) this.hash(this.rest);
    return labelsOf(this.stream).map(([key, label]) =>
      createHash('sha256')
        .update(label)
        .update(this.columns.get(key) ?? START, 'hex')
        .digest('hex'),
    );
  }

  private hash({ times, columns }: Block): void {
    this.hashColumn(TIMES, times);
    this.stream.channels.forEach(({ key }, column) => this.hashColumn(key, columns[column]!));
    this.scans += times.length;
    this.lastTime = times.at(-1)!;
  }

  private hashColumn(key: string, values: Float64Array): void {
    const { numbers, words } = this;
    numbers[0] = this.scans;
    numbers.set(values, 1);
    let missing = 0;
    for (let index = 1; index <= values.length; index++) {
      if (!Number.isNaN(numbers[index])) continue;
      // NaN has many bit patterns.
      words[2 * index] = 0;
      words[2 * index + 1] = QUIET_NAN_HIGH_WORD;
      missing++;
    }
    // So that a channel can be added to a long run without hashing all that it missed.
    if (missing === values.length) return;
    const hash = createHash('sha256').update(this.columns.get(key) ?? START, 'hex');
    this.columns.set(key, hash.update(bytesOf(numbers.subarray(0, 1 + values.length))).digest('hex'));
  }
}

function labelsOf({ key, device, channels }: StreamInfo): [column: string, label: string][] {
  return [TIMES, ...channels.map((channel) => channel.key)].map((column) => [
    column,
    `${key}\0${device?.serial ?? ''}\0${device?.calibrationDate ?? ''}\0${column}\0`,
  ]);
}

/** All that the fingerprint takes from a stream's description. */
export function identityOf(stream: StreamInfo): string {
  const labels = labelsOf(stream).map(([, label]) => label);
  return labels.sort().join('');
}

/** From the finished hashes of every raw stream. */
export function fingerprintOf(columnHashes: readonly string[]): string {
  return createHash('sha256').update(columnHashes.toSorted().join(''), 'hex').digest('hex');
}
