import type { Settings, SettingsProblem } from './schema';

export const alarmFields = {};

export function alarmProblem(_settings: Settings): SettingsProblem | null {
  return null;
}
