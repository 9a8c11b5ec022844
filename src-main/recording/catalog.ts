// The tables that say what a recording holds: its details, streams and channels.
import type { ChannelInfo, RunDetails, StreamInfo } from '../../src-shared/run/model';
import { checked, putRow, selectionOf, type StoredRow } from './checksums';
import { damaged, type Database } from './database';
import { NO_TOTALS, type Totals } from './totals';

export interface StoredChannel {
  id: number;
  info: ChannelInfo;
  /** Of the chunks; the tail is not counted. */
  totals: Totals;
  /** The time of its stream's last scan before it was added, which ends a chunk. Nothing of it is stored up to there. */
  addedAfter: number | null;
}

export interface StoredStream {
  id: number;
  info: StreamInfo;
  channels: StoredChannel[];
  /** Of the chunks; the tail is not counted. */
  folded: { scans: number; first: number | null; last: number | null };
}

export function readMeta(database: Database, key: string): unknown {
  const row = database.get<StoredRow<'meta'>>(`SELECT ${selectionOf(database, 'meta')} FROM meta WHERE key = ?`, key);
  if (row) return checked(database, 'meta', row);
  // It may be the key that is damaged.
  checkMeta(database);
  return null;
}

export function checkMeta(database: Database): void {
  for (const row of database.all<StoredRow<'meta'>>(`SELECT ${selectionOf(database, 'meta')} FROM meta`))
    checked(database, 'meta', row);
}

export function writeMeta(database: Database, key: string, value: unknown): void {
  putRow(database, 'meta', { key, json: JSON.stringify(value) });
}

export function readDetails(database: Database): RunDetails {
  const details = readMeta(database, 'run');
  if (!details) throw damaged(database.path, 'its description is missing');
  return details as RunDetails;
}

export function changeDetails(database: Database, change: Partial<RunDetails>): void {
  const given = Object.entries(change).filter(([, value]) => value !== undefined);
  writeMeta(database, 'run', { ...readDetails(database), ...Object.fromEntries(given) });
}

type ChannelRow = StoredRow<'channels'> & Totals & { id: number; stream: number; added_after: number | null };
type StreamRow = StoredRow<'streams'> & {
  id: number;
  scans: number;
  first_time: number | null;
  last_time: number | null;
};

export function readStreams(database: Database): StoredStream[] {
  const channelsOf = new Map<number, StoredChannel[]>();
  const sql = `SELECT ${selectionOf(database, 'channels')} FROM channels ORDER BY position, id`;
  for (const row of database.all<ChannelRow>(sql)) {
    const { id, stream, count, first, last, min, max, added_after: addedAfter } = row;
    const info = checked(database, 'channels', row) as ChannelInfo;
    if (!channelsOf.has(stream)) channelsOf.set(stream, []);
    channelsOf.get(stream)!.push({ id, info, totals: { count, first, last, min, max }, addedAfter });
  }
  const rows = database.all<StreamRow>(`SELECT ${selectionOf(database, 'streams')} FROM streams ORDER BY id`);
  const streams = rows.map((row): StoredStream => {
    const info = checked(database, 'streams', row) as StreamInfo;
    const channels = channelsOf.get(row.id) ?? [];
    channelsOf.delete(row.id);
    if (channels.length !== (row.width ?? channels.length))
      throw damaged(database.path, 'the description of a channel is missing');
    return {
      id: row.id,
      channels,
      folded: { scans: row.scans, first: row.first_time, last: row.last_time },
      info: { ...info, channels: channels.map((channel) => channel.info) },
    };
  });
  if (channelsOf.size > 0) throw damaged(database.path, 'the description of a unit is missing');
  return streams;
}

/** Stores the descriptions and totals of a stream and its channels. */
export function saveStream(database: Database, { id, info, channels, folded }: StoredStream): void {
  putRow(database, 'streams', {
    id,
    key: info.key,
    json: JSON.stringify({ ...info, channels: undefined }),
    scans: folded.scans,
    first_time: folded.first,
    last_time: folded.last,
    width: channels.length,
  });
  channels.forEach((channel, position) =>
    putRow(database, 'channels', {
      id: channel.id,
      stream: id,
      key: channel.info.key,
      json: JSON.stringify(channel.info),
      ...channel.totals,
      position,
      added_after: channel.addedAfter,
    }),
  );
}

/** The row is whole only after `saveStream`. */
export function insertChannel(
  database: Database,
  stream: number,
  info: ChannelInfo,
  addedAfter: number | null,
): StoredChannel {
  const id = database.run("INSERT INTO channels (stream, key, json) VALUES (?, ?, '')", stream, info.key);
  return { id, info, totals: NO_TOTALS, addedAfter };
}

export function insertStream(database: Database, description: StreamInfo): StoredStream {
  // A copy, since the caller may change its own and then store that.
  const info = structuredClone(description);
  const id = database.run("INSERT INTO streams (key, json) VALUES (?, '')", info.key);
  const channels = info.channels.map((channel) => insertChannel(database, id, channel, null));
  const stream = { id, info, channels, folded: { scans: 0, first: null, last: null } };
  saveStream(database, stream);
  return stream;
}

/** What it has in bundles stays until its stream is removed. */
export function deleteChannel(database: Database, { id }: StoredChannel): void {
  for (const table of ['readings', 'summaries']) database.run(`DELETE FROM ${table} WHERE channel = ?`, id);
  database.run('DELETE FROM channels WHERE id = ?', id);
}

export function deleteStream(database: Database, { id, channels }: StoredStream): void {
  for (const channel of channels) deleteChannel(database, channel);
  database.run('DELETE FROM bundles WHERE chunk IN (SELECT id FROM chunks WHERE stream = ?)', id);
  for (const table of ['tail', 'chunks']) database.run(`DELETE FROM ${table} WHERE stream = ?`, id);
  database.run('DELETE FROM streams WHERE id = ?', id);
}
