import { Tc08Error } from '../../src-shared/basics/errors';
import { concatBlocks, sliceBlock, type Block } from '../../src-shared/run/readings';
import type { StoredStream } from './catalog';
import { checksumOf, chunkChecksum, encodeSteps, encodeTail, encodeValues } from './codec';
import type { Database } from './database';
import { digestOf } from './digest';
import { appendDigests, type StoredDigest } from './digest-pages';
import { CHUNK_SCANS } from './schema';
import { SummaryBuilder } from './summaries';
import { readTail } from './tail';
import { addToTotals } from './totals';

/** Appends one stream's scans to its tail, and folds the tail into chunks. The caller holds the transaction. */
export class StreamWriter {
  lastTime: number | null;
  private tailScans: number;

  constructor(
    private readonly database: Database,
    readonly stored: StoredStream,
  ) {
    const { times } = readTail(database, stored);
    this.tailScans = times.length;
    this.lastTime = times.at(-1) ?? stored.folded.last;
  }

  append(block: Block): void {
    if (block.times.length === 0) return;
    this.check(block);
    const scans = this.tailScans + block.times.length;
    if (scans < CHUNK_SCANS) return this.addToTail(block);
    const all = this.tailScans > 0 ? concatBlocks([this.takeTail(), block]) : block;
    const whole = scans - (scans % CHUNK_SCANS);
    this.fold(sliceBlock(all, 0, whole));
    if (whole < scans) this.addToTail(sliceBlock(all, whole));
  }

  foldTail(): void {
    if (this.tailScans > 0) this.fold(this.takeTail());
  }

  private check({ times, columns }: Block): void {
    const { info } = this.stored;
    if (columns.length !== info.channels.length || columns.some((column) => column.length !== times.length)) {
      throw new Tc08Error('bad-scans', `The scans of ${info.key} do not match its channels.`);
    }
    let previous = this.lastTime ?? -Infinity;
    for (let index = 0; index < times.length; index++) {
      const time = times[index]!;
      if (!(time > previous) || !Number.isInteger(time)) {
        throw new Tc08Error(
          'bad-scans',
          `The times of ${info.key} must be whole, increasing milliseconds: ${time} follows ${previous}.`,
        );
      }
      previous = time;
    }
    this.lastTime = previous;
  }

  private addToTail(block: Block): void {
    const data = encodeTail(block);
    const keys = [this.stored.id, block.times[0]!];
    this.database.run('INSERT INTO tail VALUES (?, ?, ?, ?)', ...keys, checksumOf(data, ...keys), data);
    this.tailScans += block.times.length;
  }

  private takeTail(): Block {
    const tail = readTail(this.database, this.stored);
    this.database.run('DELETE FROM tail WHERE stream = ?', this.stored.id);
    this.tailScans = 0;
    return tail;
  }

  private fold(block: Block): void {
    const { database } = this;
    const { id, info, channels, folded } = this.stored;
    const digests = channels.map((): StoredDigest[] => []);
    for (let start = 0; start < block.times.length; start += CHUNK_SCANS) {
      const { times, columns } = sliceBlock(block, start, start + CHUNK_SCANS);
      const row = {
        stream: id,
        first_scan: folded.scans + start,
        scans: times.length,
        first_time: times[0]!,
        last_time: times.at(-1)!,
        steps: encodeSteps(times),
      };
      const chunk = database.run(
        'INSERT INTO chunks VALUES (NULL, ?, ?, ?, ?, ?, ?, ?)',
        id,
        row.first_scan,
        row.scans,
        row.first_time,
        row.last_time,
        chunkChecksum(row),
        row.steps,
      );
      const previousTime = block.times[start - 1] ?? folded.last ?? -Infinity;
      channels.forEach((channel, column) => {
        digests[column]!.push({ previousTime, ...digestOf(times, columns[column]!, channel.info, info.intervalMs) });
        const data = encodeValues(columns[column]!);
        database.run(
          'INSERT INTO readings VALUES (?, ?, ?, ?)',
          channel.id,
          chunk,
          checksumOf(data, channel.id, chunk),
          data,
        );
      });
    }
    channels.forEach((channel, column) => {
      const summaries = new SummaryBuilder(database, channel.id, info.intervalMs);
      summaries.add(block.times, block.columns[column]!, folded.last);
      summaries.save();
      appendDigests(database, channel.id, info.intervalMs, digests[column]!);
      const { count, first, last, min, max } = (channel.totals = addToTotals(channel.totals, block.columns[column]!));
      database.run(
        'UPDATE channels SET count = ?, first = ?, last = ?, min = ?, max = ? WHERE id = ?',
        count,
        first,
        last,
        min,
        max,
        channel.id,
      );
    });
    folded.scans += block.times.length;
    folded.first ??= block.times[0]!;
    folded.last = block.times.at(-1)!;
    database.run(
      'UPDATE streams SET scans = ?, first_time = ?, last_time = ? WHERE id = ?',
      folded.scans,
      folded.first,
      folded.last,
      id,
    );
  }
}
