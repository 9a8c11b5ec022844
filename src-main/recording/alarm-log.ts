import type { RunEvent } from '../../src-shared/run/model';
import { checked, selectionOf, type StoredRow } from './checksums';
import { openRecordingDatabase, storageError } from './database';

export interface AlarmQuery {
  /** The id of the last event that the reader already has. An id that the file does not hold means the start. */
  after: string | null;
  from: number;
  limit: number;
}

/** Alarm events in the order in which they were stored, which a reader can follow without missing a late one. */
export function readAlarmLog(path: string, { after, from, limit }: AlarmQuery): RunEvent[] {
  const database = openRecordingDatabase(path, 'read');
  try {
    return database
      .all<StoredRow<'events'>>(
        `SELECT ${selectionOf(database, 'events')} FROM events NOT INDEXED
         WHERE rowid > coalesce((SELECT rowid FROM events WHERE id = ?), 0) AND kind = 'alarm' AND time >= ?
         ORDER BY rowid LIMIT ?`,
        after,
        from,
        limit,
      )
      .map((row) => checked(database, 'events', row) as RunEvent);
  } catch (error) {
    throw storageError('read', path, error);
  } finally {
    database.close();
  }
}
