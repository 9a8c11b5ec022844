import { formatDuration } from '../../src-shared/time/duration';
import { conditionText } from '../../src-shared/settings/run-condition';
import { plural } from '../../src-shared/basics/numbers';
import type { ChannelInfo } from '../../src-shared/run/model';
import type { RunSettings } from '../../src-shared/settings/schedule';
import { localTimeZone, ZoneOffsets } from '../../src-shared/time/time-zone';

export const localZone = new ZoneOffsets(localTimeZone());

/** `at 2026-03-01 08:00`, `after 2 h or when [Oven] > 100`; empty where there is nothing to wait for. */
export function describeMoment(
  { time, condition, durationMs, scans }: RunSettings['stop'] = {},
  channels: ChannelInfo[],
  joiner: string,
): string {
  const parts = [
    durationMs && `after ${formatDuration(durationMs)}`,
    scans && `after ${plural(scans, 'scan')}`,
    time && `at ${localZone.local(Date.parse(time)).slice(0, 16)}`,
    condition && `when ${conditionText(condition, channels)}`,
  ];
  return parts.filter(Boolean).join(joiner);
}
