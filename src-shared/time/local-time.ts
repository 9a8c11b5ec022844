// From what a calendar and a wall clock show, to UTC. What they show is held as if it were UTC.
import { DAY, HOUR, MINUTE, SECOND } from './duration';
import { ZoneOffsets } from './time-zone';

/** The start of a day written as `2026-03-29`. Null if there is no such day: `Date` would take 30 February for March. */
export function parseDay(date: string): number | null {
  const day = Date.parse(date);
  return !Number.isNaN(day) && new Date(day).toISOString().startsWith(`${date}T`) ? day : null;
}

/** The milliseconds in the fields of `14:30:05.5`. The seconds may have a decimal comma. */
export function clockMs(hours: string = '0', minutes: string = '0', seconds: string = '0'): number {
  return Number(hours) * HOUR + Number(minutes) * MINUTE + Math.round(Number(seconds.replace(',', '.')) * SECOND);
}

/** The milliseconds that `Z` or `+01:00` is ahead of UTC. Null if it is no offset. */
export function parseOffset(offset: string): number | null {
  const behind = Date.parse(`1970-01-01T00:00${offset}`);
  return Number.isNaN(behind) ? null : 0 - behind;
}

/** One zone's clocks. */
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

  /** When the clocks showed this: twice in the hour that daylight saving repeats, and never in the one that it skips. */
  instants(shown: number): number[] {
    const early = shown - this.before.at(shown - DAY);
    const late = shown - this.after.at(shown + DAY);
    return early === late ? [early] : [early, late].filter((time) => time + this.during.at(time) === shown);
  }

  /** In the repeated hour, the first time that is not before `previous`. In the skipped one, as if it had not been. */
  toUtc(shown: number, previous: number = -Infinity): number {
    const instants = this.instants(shown);
    return instants.find((time) => time >= previous) ?? instants.at(-1) ?? shown - this.before.at(shown - DAY);
  }
}
