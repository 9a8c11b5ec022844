import { create } from 'zustand';
import type { AlarmsStatus, Episode } from '../../src-shared/alarms/status';
import type { Action, Alarm } from '../../src-shared/alarms/schema';
import { adjustedKey, referenceKey } from '../../src-shared/formula/references';
import type { ChannelInfo, RunEvent } from '../../src-shared/run/model';
import { onPush, request } from '../bridge';
import { useLive } from '../stores/live';

export const useAlarms = create<AlarmsStatus>(() => ({ episodes: [], alarms: [], actions: [], sounding: null }));

onPush('alarms.status', (status) => useAlarms.setState(status));
void request('alarms.status').then((status) => useAlarms.setState(status));

export function useAlarmSettings(): { alarms: Alarm[]; actions: Action[] } {
  const settings = useLive((live) => live.settings);
  return { alarms: settings?.alarms ?? [], actions: settings?.alarmActions ?? [] };
}

/** Random, so that what is kept under an id on this computer is never taken for another settings file's. */
export function newId(prefix: string): string {
  return `${prefix}-${crypto.randomUUID().slice(0, 6)}`;
}

/** The probes and loops that may be broken. */
export const useProbeHints = create<{ hints: RunEvent[] }>(() => ({ hints: [] }));

onPush('probes.hints', (hints) => useProbeHints.setState({ hints }));
void request('probes.hints').then((hints) => useProbeHints.setState({ hints }));

/** Also where the channel has been calibrated, or no longer is, since the alarm tripped. */
export function isAbout({ channels }: Episode, channel: ChannelInfo): boolean {
  const key = referenceKey(channel);
  return channels.includes(key) || channels.includes(adjustedKey(key));
}
