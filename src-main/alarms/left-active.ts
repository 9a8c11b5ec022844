import type { Episode } from '../../src-shared/alarms/status';
import type { RunEvent } from '../../src-shared/run/model';

/** The alarms that a recording's events leave active, so that a resumed run can record their clearing. */
export function leftActive(events: readonly RunEvent[]): Episode[] {
  const active = new Map<string, Episode>();
  for (const { kind, time, channel, data } of events) {
    if (kind !== 'alarm' || !data) continue;
    const alarm = String(data.alarm);
    if (data.state === 'cleared') active.delete(alarm);
    if (data.state !== 'active') continue;
    active.set(alarm, {
      alarm,
      name: String(data.name),
      severity: data.severity === 'critical' ? 'critical' : 'warning',
      channels: channel ? [channel] : [],
      cause: '',
      since: time,
      trips: 1,
      cleared: null,
      acknowledged: false,
    });
  }
  return [...active.values()];
}
