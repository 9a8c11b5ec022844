import { stat } from 'node:fs/promises';
import { setTimeout as delay } from 'node:timers/promises';
import { codeOf, messageOf } from '../../src-shared/basics/errors';
import type { RecentRun } from '../../src-shared/ipc/review';
import { durationOf, elapsedZero, shownChannels, type RunInfo } from '../../src-shared/run/model';
import { ZoneOffsets } from '../../src-shared/time/time-zone';

const DRIVE_TIMEOUT_MS = 1500;

/** What the list of recent runs says about a file. It is read afresh, so the list is never out of date. */
export async function describeRecent(path: string, readInfo: () => Promise<RunInfo>): Promise<RecentRun> {
  try {
    // Asked first, with a time limit: a network drive that has gone must not hold up the reading of other files.
    if (!(await Promise.race([stat(path), delay(DRIVE_TIMEOUT_MS, null, { ref: false })])))
      return { path, summary: null, problem: 'Its drive does not answer. Connect it, and try again.' };
    const info = await readInfo();
    const summary = {
      title: info.title,
      start: info.dated && info.first !== null ? new ZoneOffsets(info.timeZone).local(elapsedZero(info)) : null,
      durationMs: durationOf(info),
      channels: shownChannels(info.streams).map(({ name }) => name),
      simulated: info.simulated,
    };
    return { path, summary, problem: null };
  } catch (error) {
    const gone = 'Not found. Connect its drive, or use Open… if it has been moved.';
    return { path, summary: null, problem: codeOf(error) === 'ENOENT' ? gone : messageOf(error) };
  }
}
