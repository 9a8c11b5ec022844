// The scans that are not yet in a chunk. Their columns are stored by channel id, so a new order changes no row.
import { sliceBlock, type Block } from '../../src-shared/run/readings';
import type { StoredStream } from './catalog';
import { checksumOf } from './checksums';
import { decodeTail, encodeTail } from './codec';
import { damaged, type Database } from './database';
import { CHUNK_SCANS } from './schema';

interface TailRow {
  first_time: number;
  checksum: number;
  data: Uint8Array;
}

/** For each channel, which of the stored columns is its own. */
export function tailColumnsOf(channels: readonly { id: number }[]): number[] {
  const ids = channels.map(({ id }) => id).sort((a, b) => a - b);
  const places = new Map(ids.map((id, place) => [id, place]));
  return channels.map(({ id }) => places.get(id)!);
}

function inChannelOrder({ channels }: StoredStream, { times, columns }: Block): Block {
  return { times, columns: tailColumnsOf(channels).map((place) => columns[place]!) };
}

export function appendToTail(database: Database, stream: StoredStream, { times, columns }: Block): void {
  const stored = [...columns];
  tailColumnsOf(stream.channels).forEach((place, column) => (stored[place] = columns[column]!));
  const data = encodeTail({ times, columns: stored });
  const keys = [stream.id, times[0]!];
  database.run('INSERT INTO tail VALUES (?, ?, ?, ?)', ...keys, checksumOf(data, ...keys), data);
}

function readTailRows(database: Database, stream: StoredStream, after: number): { rows: TailRow[]; scans: Block } {
  const rows = database.all<TailRow>(
    'SELECT first_time, checksum, data FROM tail WHERE stream = ? AND first_time > ? ORDER BY first_time',
    stream.id,
    after,
  );
  if (rows.some((row) => checksumOf(row.data, stream.id, row.first_time) !== row.checksum))
    throw damaged(database.path, 'its last readings fail their checksum');
  const pieces = rows.map((row) => row.data);
  return { rows, scans: decodeTail(pieces, stream.channels.length) };
}

export function readTail(database: Database, stream: StoredStream): Block {
  return inChannelOrder(stream, readTailRows(database, stream, -Infinity).scans);
}

/** A tail's first rows, with room for the rest. */
interface KnownTail {
  rows: number;
  lastKey: number;
  checksums: number;
  scans: number;
  room: Block;
}

/** By stream, for the last file that had a tail. */
let known = { path: '', tails: new Map<number, KnownTail>() };

function stillHolds(database: Database, stream: StoredStream, tail: KnownTail): boolean {
  const { rows, checksums } = database.get<{ rows: number; checksums: number }>(
    'SELECT count(*) AS rows, total(checksum) AS checksums FROM tail WHERE stream = ? AND first_time <= ?',
    stream.id,
    tail.lastKey,
  )!;
  return rows === tail.rows && checksums === tail.checksums && tail.room.columns.length === stream.channels.length;
}

/**
 * The same as `readTail`, but shared, so not to be changed. A live chart opens its file for every picture, and a tail has
 * a row for every poll, so only the rows that are new since the last time are read.
 */
export function readSharedTail(database: Database, stream: StoredStream): Block {
  const tails = known.path === database.path ? known.tails : new Map<number, KnownTail>();
  const earlier = tails.get(stream.id);
  const kept = earlier && stillHolds(database, stream, earlier) ? earlier : undefined;
  tails.delete(stream.id);
  const { rows, scans } = readTailRows(database, stream, kept?.lastKey ?? -Infinity);
  const total = (kept?.scans ?? 0) + scans.times.length;
  if (total === 0) return scans;
  if (total > CHUNK_SCANS) return readTail(database, stream);

  const empty = (): Float64Array => new Float64Array(CHUNK_SCANS);
  const room = kept?.room ?? { times: empty(), columns: scans.columns.map(empty) };
  room.times.set(scans.times, kept?.scans);
  room.columns.forEach((column, index) => column.set(scans.columns[index]!, kept?.scans));
  tails.set(stream.id, {
    rows: (kept?.rows ?? 0) + rows.length,
    lastKey: rows.at(-1)?.first_time ?? kept!.lastKey,
    checksums: rows.reduce((sum, row) => sum + row.checksum, kept?.checksums ?? 0),
    scans: total,
    room,
  });
  known = { path: database.path, tails };
  return inChannelOrder(stream, sliceBlock(room, 0, total));
}
