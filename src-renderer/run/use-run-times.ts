import { useMemo } from 'react';
import { LIVE } from '../../src-shared/ipc/names';
import { elapsedZero, type RunInfo } from '../../src-shared/run/model';
import { useLive } from '../stores/live';
import { RunTimes } from './run-times';

export function useRunTimes(run: string, info: RunInfo): RunTimes {
  // The live run was described before it had a scan.
  const zero = useLive(({ status: { recording } }) => {
    if (run !== LIVE) return elapsedZero(info);
    return recording && (info.origin ?? recording.first);
  });
  return useMemo(() => new RunTimes(info.timeZone, info.dated, zero), [info.timeZone, info.dated, zero]);
}
