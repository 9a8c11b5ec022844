/*
 * A bundle is one row with a chunk's readings of several channels. One channel's take just over half of a page of SQLite,
 * which would leave the rest of it empty; a longer row runs on from page to page. Each entry has a checksum of its own.
 */
import { checksumOf } from './checksums';
import type { Database } from './database';

/** Few enough that reading one channel of hundreds stays quick. */
const CHANNELS_PER_BUNDLE = 12;

/** The channel's id, the length of its data and its checksum, as uint32. */
const HEADER_BYTES = 12;

export interface ChunkKey {
  id: number;
  last_time: number;
}

export interface Entry {
  channel: number;
  data: Uint8Array;
}

export interface StoredEntry extends Entry {
  checksum: number;
}

/** With the time in it, since the ids of a derived stream that was removed are used again. */
function entryChecksum({ channel, data }: Entry, chunk: ChunkKey): number {
  return checksumOf(data, channel, chunk.id, chunk.last_time);
}

export function isSoundEntry(entry: StoredEntry, chunk: ChunkKey): boolean {
  return entryChecksum(entry, chunk) === entry.checksum;
}

export function insertBundles(database: Database, chunk: ChunkKey, entries: readonly Entry[]): void {
  const sorted = entries.toSorted((a, b) => a.channel - b.channel);
  for (let first = 0; first < sorted.length; first += CHANNELS_PER_BUNDLE) {
    const pieces = sorted.slice(first, first + CHANNELS_PER_BUNDLE).flatMap((entry) => {
      const header = Buffer.allocUnsafe(HEADER_BYTES);
      header.writeUInt32LE(entry.channel, 0);
      header.writeUInt32LE(entry.data.length, 4);
      header.writeUInt32LE(entryChecksum(entry, chunk), 8);
      return [header, entry.data];
    });
    database.run('INSERT INTO bundles VALUES (?, ?, ?)', chunk.id, sorted[first]!.channel, Buffer.concat(pieces));
  }
}

/** The bundle that would hold this channel. A chunk from version 1 has none. */
export function readBundle(database: Database, chunk: number, channel: number): Uint8Array | undefined {
  if (database.version === 1) return undefined;
  const sql = 'SELECT data FROM bundles WHERE chunk = ? AND first_channel <= ? ORDER BY first_channel DESC LIMIT 1';
  return database.get<{ data: Uint8Array }>(sql, chunk, channel)?.data;
}

/** They are not checked yet. */
export function entriesOf(bundle: Uint8Array): StoredEntry[] {
  const view = new DataView(bundle.buffer, bundle.byteOffset, bundle.length);
  const entries: StoredEntry[] = [];
  for (let at = 0; at + HEADER_BYTES <= bundle.length;) {
    const end = at + HEADER_BYTES + view.getUint32(at + 4, true);
    const data = bundle.subarray(at + HEADER_BYTES, end);
    entries.push({ channel: view.getUint32(at, true), checksum: view.getUint32(at + 8, true), data });
    at = end;
  }
  return entries;
}
