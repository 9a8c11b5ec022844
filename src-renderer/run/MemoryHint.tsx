import type { ReactNode } from 'react';
import { LIVE } from '../../src-shared/ipc/names';
import { useLive } from '../stores/live';

/** Says so when a page has only the recent scans in memory to work from. */
export function MemoryHint({ run }: { run: string }): ReactNode {
  const text = useLive(({ status: { recording } }) => {
    if (!recording) return 'Not recording: only the last hour is here. Press Record to keep the readings.';
    return recording.writeProblem && 'Only the last hour is here until the file can be written again.';
  });
  return run === LIVE && text && <p className="hint">{text}</p>;
}
