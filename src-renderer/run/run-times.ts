import { DAY, formatElapsed, MINUTE, parseDuration, SECOND } from '../../src-shared/time/duration';
import type { TimeRange } from '../../src-shared/run/readings';
import { clockMs, parseDay, parseOffset, WallClock } from '../../src-shared/time/local-time';
import { ZoneOffsets } from '../../src-shared/time/time-zone';

const CLOCK = /^(?:(\d{4}-\d\d-\d\d)[ T]?)?\s*(?:(\d\d?):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?)?\s*(Z|[+-]\d\d:\d\d)?$/;
const STOPWATCH = /^(?:(\d+)\s*d\s*)?(\d+):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?$/;

/** Writes and reads the times of one run: by the clock where it was made, or elapsed if it has no date. */
export class RunTimes {
  private readonly zone: ZoneOffsets;
  private readonly wallClock: WallClock;

  constructor(
    timeZone: string,
    readonly dated: boolean,
    /** The zero of elapsed time. Null while only monitoring, which has no start. */
    readonly zero: number | null,
  ) {
    this.zone = new ZoneOffsets(timeZone);
    this.wallClock = new WallClock(timeZone);
  }

  /** What may be typed. */
  get examples(): string {
    if (!this.dated) return '01:30:00 or 90 min';
    return this.zero === null ? '14:30 or 2026-03-29 14:30' : '14:30, 2026-03-29 14:30, or 90 min from the start';
  }

  text(time: number, precise: boolean = false): string {
    if (!this.dated) return this.elapsed(time, precise);
    return this.zone
      .iso(time)
      .slice(0, precise ? 23 : 19)
      .replace('T', ' ');
  }

  elapsed(time: number, precise: boolean = false): string {
    const ms = time - (this.zero ?? 0);
    return formatElapsed(ms) + (precise ? `.${String(Math.abs(ms) % SECOND).padStart(3, '0')}` : '');
  }

  /** The time within `span` that the text names, or why there is none. With several, the one closest to `near`. */
  parse(text: string, span: TimeRange, near: number): { time: number } | { problem: string } {
    const candidates = this.candidates(text.trim(), near);
    if (candidates.length === 0) return { problem: `Type a time such as ${this.examples}.` };
    // Times are shown cut to the second, or a minute is typed, so the start may be named a little early.
    const slack = /:\d\d:/.test(text) ? SECOND : MINUTE;
    const [time] = candidates
      .filter((each) => each > span.from - slack && each <= span.to)
      .sort((a, b) => Math.abs(a - near) - Math.abs(b - near));
    if (time !== undefined) return { time: Math.max(time, span.from) };
    return { problem: `That is outside the run. Type a time from ${this.text(span.from)} to ${this.text(span.to)}.` };
  }

  private candidates(text: string, near: number): number[] {
    const clock = this.dated && text !== '' ? CLOCK.exec(text) : null;
    if (clock) return this.clockTimes(clock, near);
    const rest = text.replace(/^\+\s*/, '');
    const stopwatch = STOPWATCH.exec(rest);
    const elapsed = stopwatch ? Number(stopwatch[1] ?? 0) * DAY + clockMs(...stopwatch.slice(2)) : parseDuration(rest);
    return elapsed === null || this.zero === null ? [] : [this.zero + elapsed];
  }

  private clockTimes([, date, hours, minutes, seconds, offset]: RegExpExecArray, near: number): number[] {
    if ((!date && !hours) || Number(hours) > 23) return [];
    const today = Math.floor((near + this.zone.at(near)) / DAY) * DAY;
    const days = date ? [parseDay(date)] : [today - DAY, today, today + DAY];
    const ahead = parseOffset(offset ?? 'Z');
    return days.flatMap((day) => {
      if (day === null || ahead === null) return [];
      const shown = day + clockMs(hours, minutes, seconds);
      return offset ? [shown - ahead] : this.wallClock.instants(shown);
    });
  }
}
