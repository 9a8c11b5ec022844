import { homedir, tmpdir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { messageOf } from '../../src-shared/basics/errors';
import { unusedPath } from '../files';
import type { Session } from '../session/session';

/** Moves a recording that cannot be written to the first of these folders that takes it. Says what happened. */
export function moveToFirstWorking(session: Session, folders: string[]): string {
  const { path } = session.recording!;
  const failures: string[] = [];
  for (const folder of new Set(folders.map((each) => resolve(each)))) {
    if (folder === resolve(dirname(path))) continue;
    try {
      session.moveRecording(unusedPath(join(folder, basename(path))));
      const { path: moved, writeProblem } = session.recording!;
      if (!writeProblem) return `${path} could not be written, so the recording was moved to ${moved}.`;
      failures.push(writeProblem);
    } catch (error) {
      failures.push(messageOf(error));
    }
  }
  return `The recording could not be moved. ${failures.join(' ')}`;
}

/** The last resort when the program must exit with readings that it could not write. */
export function rescueRecording(session: Session, preferred: string[]): string {
  return moveToFirstWorking(session, [...preferred, homedir(), tmpdir()]);
}
