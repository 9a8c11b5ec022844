// Reads the scans that have been folded into chunks.
import { clipBlock, MISSING, type Block, type TimeRange } from '../../src-shared/run/readings';
import { entriesOf, isSoundEntry, readBundle, type StoredEntry } from './bundles';
import { release, roomFor } from './bytes';
import type { StoredChannel, StoredStream } from './catalog';
import { checksumOf, chunkChecksum } from './checksums';
import { decodeTimes, type ChunkTimes } from './codec';
import { damaged, type Database } from './database';
import { CHUNK_SCANS } from './schema';
import { decodeValues } from './values';

const CHUNKS_PER_QUERY = 64;

interface ChunkRow extends ChunkTimes {
  id: number;
  stream: number;
  checksum: number;
}

/** `room` gives memory to reuse for the times or a channel. No block is empty. */
export function* readChunks(
  database: Database,
  stream: StoredStream,
  channels: readonly StoredChannel[],
  range: TimeRange,
  room?: (owner: string) => Float64Array,
): Generator<Block> {
  for (const chunk of chunkRows(database, stream, range)) {
    const times = decodeTimes(chunk, room?.(`stream ${stream.id}`));
    const columns = readColumns(database, chunk, channels, room);
    const block = clipBlock({ times, columns }, range);
    if (block.times.length > 0) yield block;
  }
}

function* chunkRows(database: Database, { id, info, folded }: StoredStream, range: TimeRange): Generator<ChunkRow> {
  const chunkMs = CHUNK_SCANS * info.intervalMs;
  let nextScan = range.from <= (folded.first ?? 0) ? 0 : undefined;
  for (let from = range.from; folded.last !== null && from <= folded.last;) {
    const rows = database.all<ChunkRow>(
      // Without the plus, SQLite plans the statement again whenever the limit is bound.
      'SELECT * FROM chunks WHERE stream = ? AND last_time >= ? ORDER BY last_time LIMIT +?',
      id,
      from,
      range.to > from ? Math.min(CHUNKS_PER_QUERY, Math.ceil((range.to - from) / chunkMs)) : 1,
    );
    for (const row of rows) {
      // A damaged index can skip chunks without any error.
      if (chunkChecksum(row) !== row.checksum || row.first_scan !== (nextScan ?? row.first_scan))
        throw damaged(database.path, 'some scans cannot be read');
      nextScan = row.first_scan + row.scans;
      if (row.first_time > range.to) return;
      yield row;
      // A rewrite can fold the tail beneath its own reader, which still holds those scans.
      if (row.last_time === folded.last || row.last_time >= range.to) return;
    }
    if (rows.length === 0) throw damaged(database.path, 'its last scans cannot be read');
    from = rows.at(-1)!.last_time + 1;
  }
}

function readColumns(
  database: Database,
  chunk: ChunkRow,
  channels: readonly StoredChannel[],
  room?: (owner: string) => Float64Array,
): Float64Array[] {
  const blobs: Uint8Array[] = [];
  const entries = new Map<number, StoredEntry>();
  const soundData = (channel: number): Uint8Array | undefined => {
    const bundle = entries.has(channel) ? undefined : readBundle(database, chunk.id, channel);
    if (bundle) {
      blobs.push(bundle);
      for (const entry of entriesOf(bundle)) entries.set(entry.channel, entry);
    }
    const entry = entries.get(channel);
    if (entry) return isSoundEntry(entry, chunk) ? entry.data : undefined;
    // Where version 1 put them.
    const sql = 'SELECT checksum, data FROM readings WHERE channel = ? AND chunk = ?';
    const row = database.get<{ checksum: number; data: Uint8Array }>(sql, channel, chunk.id);
    if (!row || checksumOf(row.data, channel, chunk.id) !== row.checksum) return undefined;
    blobs.push(row.data);
    return row.data;
  };

  const columns = channels.map(({ id, info, addedAfter }) => {
    const into = room?.(`channel ${id}`);
    if (addedAfter !== null && chunk.last_time <= addedAfter) return roomFor(chunk.scans, into).fill(MISSING);
    const data = soundData(id);
    if (!data) throw damaged(database.path, `readings of ${info.name} fail their checksum`);
    return decodeValues(data, chunk.scans, into);
  });
  for (const blob of blobs) release(blob);
  return columns;
}
