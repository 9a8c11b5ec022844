import { formatDuration } from '../time/duration';
import { conditionText } from './run-condition';
import { plural } from '../basics/numbers';
import type { ChannelInfo } from '../run/model';
import type { RunSettings } from './schedule';
import { localZone } from '../time/time-zone';

/** `at 2026-03-01 08:00`, `after 2 h or when [Oven] > 100`; empty where there is nothing to wait for. */
export function describeMoment(
  { time, condition, durationMs, scans }: RunSettings['stop'] = {},
  channels: ChannelInfo[],
  joiner: string,
): string {
  const parts = [
    durationMs && `after ${formatDuration(durationMs)}`,
    scans && `after ${plural(scans, 'scan')}`,
    time && `at ${localZone().local(Date.parse(time)).slice(0, 16)}`,
    condition && `when ${conditionText(condition, channels)}`,
  ];
  return parts.filter(Boolean).join(joiner);
}
