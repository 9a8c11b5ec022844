import { existsSync, rmSync } from 'node:fs';
import { Tc08Error } from '../../src-shared/basics/errors';
import { sidePath } from './claim';
import { Database, SQLITE, sqliteCodeOf } from './database';

export function refuseIfBeingRecorded(path: string): void {
  if (existsSync(sidePath(path, '-lock'))) new WriteLock(path).release();
}

/**
 * Keeps a second recorder out of a file. It is an exclusive SQLite lock on an empty file beside the recording, so the
 * system releases it when the holder dies, and readers are not affected.
 */
export class WriteLock {
  private readonly database: Database;

  constructor(path: string) {
    let database: Database | undefined;
    try {
      this.database = database = new Database(sidePath(path, '-lock'), { timeout: 0 });
      database.exec('PRAGMA file.journal_mode = MEMORY; BEGIN EXCLUSIVE');
    } catch (error) {
      database?.close();
      if (sqliteCodeOf(error) !== SQLITE.BUSY) throw error;
      throw new Tc08Error(
        'in-use',
        `${path} is being recorded by another program. Stop that recording, or choose another file.`,
      );
    }
  }

  release(): void {
    this.database.close();
    try {
      rmSync(this.database.path, { force: true });
    } catch {
      // The drive has gone. An unlocked file left there stops nobody.
    }
  }
}
