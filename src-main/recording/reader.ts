import { clamp } from '../../src-shared/basics/numbers';
import { ALL_TIME, clipBlock, concatBlocks, type Block, type TimeRange } from '../../src-shared/run/readings';
import type { RunEvent, RunInfo } from '../../src-shared/run/model';
import { readDetails, readMeta, readStreams, type StoredChannel, type StoredStream } from './catalog';
import { checksumOf, chunkChecksum, decodeTimes, decodeValues, release, type ChunkTimes } from './codec';
import { damaged, openRecordingDatabase, storageError, type Database } from './database';
import { readDigests, type DigestLevel, type StoredDigest } from './digest-pages';
import { countEvents, firstEvent, readEvents, type EventQuery } from './events';
import type { BlockLife, ScanSource } from './scan-source';
import { CHUNK_SCANS } from './schema';
import { levelsFor, visitSummaries, type VisitBucket } from './summaries';
import { readSharedTail } from './tail';
import { addToTotals, type Totals } from './totals';

const CHUNKS_PER_QUERY = 64;

interface ChunkRow extends ChunkTimes {
  id: number;
  stream: number;
  checksum: number;
}

interface OpenStream extends StoredStream {
  tail: Block;
}

/** A recording as it stood when it was opened, even while it is being written. Opening is cheap; close it soon. */
export class RecordingReader implements ScanSource {
  readonly info: RunInfo;
  private readonly streams = new Map<string, OpenStream>();
  private readonly channels = new Map<string, StoredChannel & { stream: OpenStream; column: number }>();
  private readonly spares = new Map<string, Float64Array>();

  /** Over a connection that something else keeps still and closes. Otherwise use `open`. */
  constructor(private readonly database: Database) {
    const details = readDetails(database);
    const ends: number[] = [];
    for (const stored of readStreams(database)) {
      const stream = { ...stored, tail: readSharedTail(database, stored) };
      this.streams.set(stream.info.key, stream);
      stream.channels.forEach((channel, column) => this.channels.set(channel.info.key, { ...channel, stream, column }));
      const { first, last } = this.extent(stream.info.key);
      if (first !== null && last !== null) ends.push(first, last);
    }
    this.info = {
      ...details,
      streams: [...this.streams.values()].map((stream) => stream.info),
      first: ends.length > 0 ? Math.min(...ends) : null,
      last: ends.length > 0 ? Math.max(...ends) : null,
    };
  }

  static open(path: string): RecordingReader {
    const database = openRecordingDatabase(path, 'read');
    try {
      // Held until closing: this is what keeps the view still.
      database.exec('BEGIN');
      return new RecordingReader(database);
    } catch (error) {
      database.close();
      throw storageError('read', path, error);
    }
  }

  get path(): string {
    return this.database.path;
  }

  /** Stays the same when the file is copied or renamed. */
  get id(): string {
    return String(this.guarded(() => readMeta(this.database, 'id')));
  }

  /** Writes a complete copy. The view is no longer still after this. */
  copyTo(path: string): void {
    this.database.exec('COMMIT');
    this.database.copyTo(path);
  }

  /** The settings that made it, unchecked. Null for an imported run. */
  settings(): unknown {
    return this.guarded(() => readMeta(this.database, 'settings'));
  }

  /** What a recorder needs in order to go on with it, unchecked. Null where none was kept. */
  state(): unknown {
    return this.guarded(() => readMeta(this.database, 'state'));
  }

  *events(query: EventQuery = {}): Generator<RunEvent> {
    try {
      yield* readEvents(this.database, query);
    } catch (error) {
      throw storageError('read', this.path, error);
    }
  }

  countEvents(range: TimeRange = ALL_TIME): Record<string, number> {
    return this.guarded(() => countEvents(this.database, range));
  }

  firstEvent(kind: string, range: TimeRange): RunEvent | undefined {
    return this.guarded(() => firstEvent(this.database, kind, range));
  }

  extent(streamKey: string): { scans: number; first: number | null; last: number | null } {
    const { folded, tail } = this.streams.get(streamKey)!;
    return {
      scans: folded.scans + tail.times.length,
      first: folded.first ?? tail.times[0] ?? null,
      last: tail.times.at(-1) ?? folded.last,
    };
  }

  totals(channelKey: string): Totals {
    const { totals, stream, column } = this.channels.get(channelKey)!;
    return addToTotals(totals, stream.tail.columns[column]!);
  }

  *blocks(
    streamKey: string,
    channelKeys: readonly string[],
    range: TimeRange,
    life: BlockLife = 'lasting',
  ): Generator<Block> {
    const stream = this.streams.get(streamKey)!;
    const channels = channelKeys.map((key) => this.channels.get(key)!);
    for (const chunk of this.chunks(stream, range)) {
      const block = clipBlock(
        this.guarded(() => this.readChunk(chunk, channels, life)),
        range,
      );
      if (block.times.length > 0) yield block;
    }
    const tail = clipBlock(
      { times: stream.tail.times, columns: channels.map(({ column }) => stream.tail.columns[column]!) },
      range,
    );
    if (tail.times.length > 0) yield life === 'fleeting' ? tail : concatBlocks([tail]);
  }

  summarise(channelKey: string, range: TimeRange, columnMs: number, visit: VisitBucket): number | null {
    const { id, stream } = this.channels.get(channelKey)!;
    const { first, last } = stream.folded;
    const level = levelsFor(stream.info.intervalMs).findLast((candidate) => 2 ** candidate <= 1.5 * columnMs);
    if (level === undefined || first === null || last === null) return null;
    this.guarded(() =>
      visitSummaries(this.database, id, level, range, (time, min, max, mean, count, broken) =>
        visit(clamp(time, first, last), min, max, mean, count, broken),
      ),
    );
    return last;
  }

  *digests(
    streamKey: string,
    channelKeys: readonly string[],
    range: TimeRange,
    level: DigestLevel,
  ): Generator<StoredDigest[]> {
    const ids = channelKeys.map((key) => this.channels.get(key)!.id);
    try {
      yield* readDigests(this.database, ids, level, this.streams.get(streamKey)!.info.intervalMs, range);
    } catch (error) {
      throw storageError('read', this.path, error);
    }
  }

  close(): void {
    this.database.close();
  }

  private *chunks(stream: OpenStream, range: TimeRange): Generator<ChunkRow> {
    const chunkMs = CHUNK_SCANS * stream.info.intervalMs;
    let nextScan = range.from <= (stream.folded.first ?? 0) ? 0 : undefined;
    for (let from = range.from; stream.folded.last !== null && from <= stream.folded.last;) {
      const rows = this.guarded(() =>
        this.database.all<ChunkRow>(
          'SELECT * FROM chunks WHERE stream = ? AND last_time >= ? ORDER BY last_time LIMIT ?',
          stream.id,
          from,
          range.to > from ? Math.min(CHUNKS_PER_QUERY, 2 + Math.ceil((range.to - from) / chunkMs)) : 2,
        ),
      );
      for (const row of rows) {
        // A damaged index can skip chunks without any error.
        if (chunkChecksum(row) !== row.checksum || row.first_scan !== (nextScan ?? row.first_scan))
          throw damaged(this.path, 'some scans cannot be read');
        nextScan = row.first_scan + row.scans;
        if (row.first_time > range.to) return;
        yield row;
      }
      if (rows.length === 0) throw damaged(this.path, 'its last scans cannot be read');
      from = rows.at(-1)!.last_time + 1;
    }
  }

  private readChunk(chunk: ChunkRow, channels: StoredChannel[], life: BlockLife): Block {
    const room = (owner: string): Float64Array | undefined => (life === 'fleeting' ? this.spareFor(owner) : undefined);
    const times = decodeTimes(chunk, room(`stream ${chunk.stream}`));
    const columns = channels.map(({ id, info }) => {
      const row = this.database.get<{ checksum: number; data: Uint8Array }>(
        'SELECT checksum, data FROM readings WHERE channel = ? AND chunk = ?',
        id,
        chunk.id,
      );
      if (!row || checksumOf(row.data, id, chunk.id) !== row.checksum)
        throw damaged(this.path, `readings of ${info.name} fail their checksum`);
      const values = decodeValues(row.data, chunk.scans, room(`channel ${id}`));
      release(row.data);
      return values;
    });
    return { times, columns };
  }

  private spareFor(owner: string): Float64Array {
    if (!this.spares.has(owner)) this.spares.set(owner, new Float64Array(CHUNK_SCANS));
    return this.spares.get(owner)!;
  }

  private guarded<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      throw storageError('read', this.path, error);
    }
  }
}

export function readRecording<Result>(path: string, read: (reader: RecordingReader) => Result): Result {
  const reader = RecordingReader.open(path);
  try {
    return read(reader);
  } finally {
    reader.close();
  }
}
