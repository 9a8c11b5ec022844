import type { Settings, SettingsProblem } from './schema';

export const runFields = {};

export function runProblem(_settings: Settings): SettingsProblem | null {
  return null;
}
