// The tables that say what a recording holds: its details, streams, channels and events.
import type { ChannelInfo, RunDetails, RunEvent, StreamInfo } from '../../src-shared/run/model';
import { damaged, type Database } from './database';
import { NO_TOTALS, type Totals } from './totals';

export interface StoredChannel {
  id: number;
  info: ChannelInfo;
  /** Of the chunks; the tail is not counted. */
  totals: Totals;
}

export interface StoredStream {
  id: number;
  info: StreamInfo;
  channels: StoredChannel[];
  /** Of the chunks; the tail is not counted. */
  folded: { scans: number; first: number | null; last: number | null };
}

export function readMeta(database: Database, key: string): unknown {
  const row = database.get<{ json: string }>('SELECT json FROM meta WHERE key = ?', key);
  return row ? JSON.parse(row.json) : null;
}

export function writeMeta(database: Database, key: string, value: unknown): void {
  database.run('INSERT OR REPLACE INTO meta VALUES (?, ?)', key, JSON.stringify(value));
}

export function readDetails(database: Database): RunDetails {
  const details = readMeta(database, 'run');
  if (!details) throw damaged(database.path, 'its description is missing');
  return details as RunDetails;
}

export function changeDetails(database: Database, change: Partial<RunDetails>): void {
  writeMeta(database, 'run', { ...readDetails(database), ...change });
}

export function readStreams(database: Database): StoredStream[] {
  const channelsOf = new Map<number, StoredChannel[]>();
  const channelRows = database.all<{ id: number; stream: number; json: string } & Totals>(
    'SELECT id, stream, json, count, first, last, min, max FROM channels ORDER BY id',
  );
  for (const { id, stream, json, ...totals } of channelRows) {
    if (!channelsOf.has(stream)) channelsOf.set(stream, []);
    channelsOf.get(stream)!.push({ id, info: JSON.parse(json) as ChannelInfo, totals });
  }
  return database
    .all<{ id: number; json: string } & StoredStream['folded']>(
      'SELECT id, json, scans, first_time AS first, last_time AS last FROM streams ORDER BY id',
    )
    .map(({ id, json, ...folded }) => {
      const channels = channelsOf.get(id) ?? [];
      return {
        id,
        channels,
        folded,
        info: { ...(JSON.parse(json) as StreamInfo), channels: channels.map(({ info }) => info) },
      };
    });
}

export function streamJson(stream: StreamInfo): string {
  return JSON.stringify({ ...stream, channels: undefined });
}

export function insertStream(database: Database, info: StreamInfo): StoredStream {
  const id = database.run('INSERT INTO streams (key, json) VALUES (?, ?)', info.key, streamJson(info));
  const channels = info.channels.map((channel) => ({
    id: database.run(
      'INSERT INTO channels (stream, key, json) VALUES (?, ?, ?)',
      id,
      channel.key,
      JSON.stringify(channel),
    ),
    info: channel,
    totals: NO_TOTALS,
  }));
  return { id, info, channels, folded: { scans: 0, first: null, last: null } };
}

export function deleteStream(database: Database, { id, channels }: StoredStream): void {
  for (const channel of channels) {
    database.run('DELETE FROM readings WHERE channel = ?', channel.id);
    database.run('DELETE FROM summaries WHERE channel = ?', channel.id);
  }
  for (const table of ['tail', 'chunks', 'channels']) database.run(`DELETE FROM ${table} WHERE stream = ?`, id);
  database.run('DELETE FROM streams WHERE id = ?', id);
}

export function putEvent(database: Database, event: RunEvent): void {
  database.run(
    'INSERT INTO events VALUES (?, ?, ?, ?) ON CONFLICT (id) DO UPDATE SET time = excluded.time, json = excluded.json',
    event.id,
    event.kind,
    event.time,
    JSON.stringify(event),
  );
}
