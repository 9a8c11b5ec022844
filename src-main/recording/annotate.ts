import type { RunDetails, RunEvent } from '../../src-shared/run';
import { changeDetails, putEvent } from './catalog';
import { openRecordingDatabase, storageError } from './database';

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
