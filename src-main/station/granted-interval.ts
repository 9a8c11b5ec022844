// The driver may scan more slowly than the sum of its conversions, and only it can tell.
import { streamInterval } from '../../src-shared/run/channels';
import type { Settings } from '../../src-shared/settings/schema';
import { formatDuration } from '../../src-shared/time/duration';

/** A unit that was granted a longer interval than the settings ask for. */
export interface SlowUnit {
  serial: string;
  intervalMs: number;
}

/** The settings with an interval that the unit can keep. Null if it is too slow for any. */
export function fittedTo(slow: SlowUnit, settings: Settings): Settings | null {
  const fitted = { ...settings, intervalMs: Math.ceil(settings.intervalMs / slow.intervalMs) * slow.intervalMs };
  return streamInterval(fitted) >= slow.intervalMs ? fitted : null;
}

export function slowUnitText(slow: SlowUnit, asked: Settings, fitted: Settings | null): string {
  const cause = `${slow.serial} cannot scan these channels every ${formatDuration(streamInterval(asked))}: its driver needs ${formatDuration(slow.intervalMs)}.`;
  return fitted
    ? `${cause} The interval is now ${formatDuration(fitted.intervalMs)}.`
    : `${cause} This run keeps its interval, so no scan is lost, but charts and statistics count the time between them as missing.`;
}
