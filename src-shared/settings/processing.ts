import type { Settings, SettingsProblem } from './schema';

export const processingFields = {};

export function processingProblem(_settings: Settings): SettingsProblem | null {
  return null;
}
