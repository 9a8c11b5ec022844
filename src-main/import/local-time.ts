import { DAY, HOUR } from '../../src-shared/duration';
import { localTimeZone, ZoneOffsets } from '../../src-shared/time-zone';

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

/** Turns what a zone's clocks showed into UTC. */
export class WallClock {
  // One each, since each remembers a single stretch of time.
  private readonly before: ZoneOffsets;
  private readonly after: ZoneOffsets;
  private readonly during: ZoneOffsets;

  constructor(timeZone: string) {
    this.before = new ZoneOffsets(timeZone);
    this.after = new ZoneOffsets(timeZone);
    this.during = new ZoneOffsets(timeZone);
  }

  /** In the hour that is shown twice, this is the first time that is not before `previous`. */
  toUtc(shown: number, previous: number = -Infinity): number {
    const early = shown - this.before.at(shown - DAY);
    const late = shown - this.after.at(shown + DAY);
    if (early === late) return early;
    const fits = (time: number): boolean => time + this.during.at(time) === shown;
    return fits(late) && (!fits(early) || early < previous) ? late : early;
  }
}

export function zoneNote(timeZone: string): string {
  return `The file names no time zone, so its times were taken as ${timeZone}.`;
}
