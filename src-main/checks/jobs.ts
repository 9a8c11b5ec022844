import type { CheckResults } from '../../src-shared/checks/results';
import type { CheckSet } from '../../src-shared/checks/model';
import { annotateWhenFree } from '../recording/annotate';
import { readRecording } from '../recording/reader';
import type { Progress } from '../review/progress';
import { judgeRun } from './follower';
import { keeping, storedChecks } from './stored';

interface Request {
  path: string;
  /** In place of the run's own. */
  checks?: CheckSet;
  /** Stores the verdict in a run that has ended. */
  keep?: boolean;
}

/** Null for a run that has no checks. */
export async function checkRecording(
  { path, checks, keep }: Request,
  onProgress?: Progress,
): Promise<CheckResults | null> {
  const { results, annotations } = readRecording(path, (reader) => {
    const set = checks ?? storedChecks(reader);
    const found = set ? judgeRun(reader, set, onProgress) : null;
    return { results: found, annotations: found && keep && reader.info.finished && keeping(reader, found) };
  });
  // It is only a cache, and the file may be read-only.
  if (annotations) await Promise.allSettled([annotateWhenFree(path, annotations)]);
  return results;
}
