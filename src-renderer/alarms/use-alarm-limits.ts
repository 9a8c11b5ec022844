import { useEffect, useState } from 'react';
import type { AlarmLimit } from '../../src-shared/alarms/limits';
import { LIVE } from '../../src-shared/ipc/names';
import { onPush, request } from '../bridge';
import { showFailure } from '../stores/failure';
import { useLive } from '../stores/live';

export type { AlarmLimit };

const NONE: AlarmLimit[] = [];

/** The limits to draw on a run's chart. The array is the same until they change. */
export function useAlarmLimits(run: string): AlarmLimit[] {
  const [limits, setLimits] = useState(NONE);
  const settings = useLive((live) => (run === LIVE ? live.settings : null));
  useEffect(() => {
    let wanted = true;
    const load = (): void =>
      void request('alarms.limits', run).then(
        (loaded) => wanted && setLimits((old) => (JSON.stringify(old) === JSON.stringify(loaded) ? old : loaded)),
        (error: unknown) => wanted && showFailure(error),
      );
    load();
    const stop = onPush('run.changed', (changed) => changed === run && run !== LIVE && load());
    return () => {
      wanted = false;
      stop();
    };
  }, [run, settings]);
  return limits;
}
