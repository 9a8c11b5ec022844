import { create } from 'zustand';
import type { AlarmsStatus } from '../../src-shared/alarms/status';
import type { Action, Alarm } from '../../src-shared/alarms/schema';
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
