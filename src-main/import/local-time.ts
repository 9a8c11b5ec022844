import { HOUR } from '../../src-shared/time/duration';
import { localTimeZone, ZoneOffsets } from '../../src-shared/time/time-zone';

export function isTimeZone(name: string): boolean {
  try {
    return Boolean(new Intl.DateTimeFormat('en-US', { timeZone: name }));
  } catch {
    return false;
  }
}

/** A zone that shows `time` with this offset: this computer's where it does, or where no fixed zone has the offset. */
export function zoneWithOffset(offset: number, time: number): string {
  const local = localTimeZone();
  if (new ZoneOffsets(local).at(time) === offset) return local;
  // The signs of these zones are the reverse of ISO 8601's.
  const fixed = offset === 0 ? 'UTC' : `Etc/GMT${offset > 0 ? '-' : '+'}${Math.abs(offset) / HOUR}`;
  return isTimeZone(fixed) ? fixed : local;
}

export function zoneNote(timeZone: string): string {
  return `The file names no time zone, so its times were taken as ${timeZone}.`;
}
