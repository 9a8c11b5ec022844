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
  /** The rows by which it is known again. */
  witnesses: { from: number; rows: number; checksums: number };
  lastKey: number;
  scans: number;
  room: Block;
}

/** By stream, for the last file that had a tail. */
let known = { file: '', tails: new Map<number, KnownTail>() };

/** Tells a recording from another that took its place. */
export function identityOf(database: Database): string {
  return `${database.get<{ json: string }>("SELECT json FROM meta WHERE key = 'id'")?.json} ${database.path}`;
}

/** A derived tail can be rebuilt. A raw one only grows until it is emptied, so its last row vouches for the others. */
function witnessesOf(stream: StoredStream, added: TailRow[], kept: KnownTail | undefined): KnownTail['witnesses'] {
  const last = added.at(-1);
  if (!last) return kept!.witnesses;
  if (!stream.info.derived) return { from: last.first_time, rows: 1, checksums: last.checksum };
  const { rows = 0, checksums = 0 } = kept?.witnesses ?? {};
  return {
    from: -Infinity,
    rows: rows + added.length,
    checksums: added.reduce((sum, row) => sum + row.checksum, checksums),
  };
}

function stillHolds(database: Database, stream: StoredStream, { witnesses, lastKey, room }: KnownTail): boolean {
  const { rows, checksums } = database.get<{ rows: number; checksums: number }>(
    'SELECT count(*) AS rows, total(checksum) AS checksums FROM tail WHERE stream = ? AND first_time BETWEEN ? AND ?',
    stream.id,
    witnesses.from,
    lastKey,
  )!;
  return rows === witnesses.rows && checksums === witnesses.checksums && room.columns.length === stream.channels.length;
}

/**
 * The same as `readTail`, but shared, so not to be changed. A live chart opens its file for every picture, and a tail has
 * a row for every poll, so only the rows that are new since the last time are read. `file` is its `identityOf`.
 */
export function readSharedTail(database: Database, file: string, stream: StoredStream): Block {
  const tails = known.file === file ? known.tails : new Map<number, KnownTail>();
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
    witnesses: witnessesOf(stream, rows, kept),
    lastKey: rows.at(-1)?.first_time ?? kept!.lastKey,
    scans: total,
    room,
  });
  known = { file, tails };
  return inChannelOrder(stream, sliceBlock(room, 0, total));
}
