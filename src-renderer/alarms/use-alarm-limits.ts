export interface AlarmLimit {
  channel: string;
  /** In the channel's stored unit. */
  value: number;
  label: string;
  severity: 'warning' | 'critical';
}

const NONE: AlarmLimit[] = [];

/** The limits to draw on a run's chart. The array is the same until they change. */
export function useAlarmLimits(_run: string): AlarmLimit[] {
  return NONE;
}
