import { setTimeout as delay } from 'node:timers/promises';
import type { RunDetails, RunEvent } from '../../src-shared/run/model';
import { changeDetails, putEvent } from './catalog';
import { openRecordingDatabase, SQLITE, sqliteCodeOf, storageError } from './database';

const RETRY_MS = 250;
const RETRIES = 120;

export interface Annotations {
  details?: Partial<Pick<RunDetails, 'title' | 'operator' | 'description'>>;
  events?: RunEvent[];
  /** Ids of notes. No other kind of event can be removed. */
  removeNotes?: string[];
}

/** Changes what people wrote about a run, whether or not it is being recorded. */
export function annotateRecording(path: string, { details, events = [], removeNotes = [] }: Annotations): void {
  const database = openRecordingDatabase(path, 'write');
  try {
    // The app's thread also takes the readings, so it must not sit waiting for a lock.
    database.exec('PRAGMA busy_timeout = 20');
    database.transaction(() => {
      if (details) changeDetails(database, details);
      for (const event of events) putEvent(database, event);
      for (const id of removeNotes) database.run("DELETE FROM events WHERE id = ? AND kind = 'note'", id);
    });
  } catch (error) {
    throw storageError('write', path, error);
  } finally {
    database.close();
  }
}

/** Waits its turn while something else, such as an export, has the file. */
export async function annotateWhenFree(path: string, annotations: Annotations): Promise<void> {
  for (let attempt = 0; ; attempt++) {
    try {
      return annotateRecording(path, annotations);
    } catch (error) {
      if (attempt === RETRIES || !(error instanceof Error) || sqliteCodeOf(error.cause) !== SQLITE.BUSY) throw error;
      await delay(RETRY_MS);
    }
  }
}
