import type { AlarmLimit } from '../../src-shared/alarms/limits';
import { useRequest } from '../query';

export type { AlarmLimit };

const NONE: AlarmLimit[] = [];

/** The limits to draw on a run's chart. The array is the same until they change. */
export function useAlarmLimits(run: string): AlarmLimit[] {
  return useRequest('alarms.limits', run).answer ?? NONE;
}
