import { ambiguityIn } from '../../src-shared/basics/numbers';
import { DAY, formatElapsed, MINUTE, SECOND } from '../../src-shared/time/duration';
import type { TimeRange } from '../../src-shared/run/readings';
import { WallClock } from '../../src-shared/time/local-time';
import { ZoneOffsets } from '../../src-shared/time/time-zone';
import { instantsOf, parseTypedTime } from '../../src-shared/time/typed-time';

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

  /**
   * The time within `span` that the text names, or why there is none. With several, the one closest to `near`.
   * `01:30:00` is a time of day if the run has one such, and otherwise elapsed time.
   */
  parse(text: string, span: TimeRange, near: number): { time: number } | { problem: string } {
    const { clock, elapsed } = parseTypedTime(text, this.dated);
    const today = Math.floor((near + this.zone.at(near)) / DAY) * DAY;
    const byClock = clock && this.dated ? instantsOf(clock, this.wallClock, [today - DAY, today, today + DAY]) : [];
    const candidates = byClock.sort((a, b) => Math.abs(a - near) - Math.abs(b - near));
    if (elapsed !== null && this.zero !== null) candidates.push(this.zero + elapsed);
    if (candidates.length === 0) return { problem: ambiguityIn(text) ?? `Type a time such as ${this.examples}.` };
    // Times are shown cut to the second, or a minute is typed, so the start may be named a little early.
    const slack = /:\d\d:/.test(text) ? SECOND : MINUTE;
    const time = candidates.find((each) => each > span.from - slack && each <= span.to);
    if (time !== undefined) return { time: Math.max(time, span.from) };
    return { problem: `That is outside the run. Type a time from ${this.text(span.from)} to ${this.text(span.to)}.` };
  }

  /** What `parse` makes of the text, named in both ways. Null if nothing. */
  understood(text: string, span: TimeRange, near: number): string | null {
    const parsed = this.parse(text, span, near);
    if ('problem' in parsed) return null;
    const elapsed = this.zero !== null && `${this.elapsed(parsed.time)} from the start`;
    return [this.dated && this.text(parsed.time), elapsed].filter(Boolean).join(', ');
  }
}
