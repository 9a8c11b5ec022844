import { setTimeout as delay } from 'node:timers/promises';
import type { RunDetails, RunEvent } from '../../src-shared/run/model';
import { changeDetails, putEvent, writeMeta } from './catalog';
import { openRecordingDatabase, SQLITE, sqliteCodeOf, storageError, type Database } from './database';

const RETRY_MS = 250;
const RETRIES = 120;

export interface Annotations {
  details?: Partial<Pick<RunDetails, 'title' | 'operator' | 'description'>>;
  events?: RunEvent[];
  /** Ids of notes. No other kind of event can be removed. */
  removeNotes?: string[];
  /** What a recorder needs in order to go on with the run. */
  state?: unknown;
}

/** The caller holds the transaction. */
export function storeAnnotations(
  database: Database,
  { details, events = [], removeNotes = [], state }: Omit<Annotations, 'details'> & { details?: Partial<RunDetails> },
): void {
  if (details) changeDetails(database, details);
  for (const event of events) putEvent(database, event);
  for (const id of removeNotes) database.run("DELETE FROM events WHERE id = ? AND kind = 'note'", id);
  if (state) writeMeta(database, 'state', state);
}

/** Changes what people wrote about a run, whether or not it is being recorded. */
export function annotateRecording(path: string, annotations: Annotations): void {
  const database = openRecordingDatabase(path, 'write');
  try {
    // This thread also reads for the charts, so it must not sit waiting for a lock.
    database.exec('PRAGMA busy_timeout = 20');
    database.transaction(() => storeAnnotations(database, annotations));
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
