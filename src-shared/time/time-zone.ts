import { DAY, MINUTE } from './duration';

export function localTimeZone(): string {
  return new Intl.DateTimeFormat().resolvedOptions().timeZone ?? 'UTC';
}

const formats = new Map<string, Intl.DateTimeFormat>();

/** A zone's UTC offsets. Asking `Intl` is slow, so the stretch of time over which an answer holds is remembered. */
export class ZoneOffsets {
  private readonly format: Intl.DateTimeFormat;
  private known = { from: 0, until: 0, offset: 0 };

  constructor(timeZone: string) {
    this.format = formats.get(timeZone) ?? new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
    formats.set(timeZone, this.format);
  }

  /** Milliseconds to add to UTC to get local time. */
  at(time: number): number {
    if (time < this.known.from || time >= this.known.until) {
      const from = Math.floor(time);
      const offset = this.lookUp(from);
      let same = from;
      let until = from + DAY;
      if (this.lookUp(until) !== offset) {
        while (until - same > 1) {
          const middle = Math.floor((same + until) / 2);
          if (this.lookUp(middle) === offset) same = middle;
          else until = middle;
        }
      }
      this.known = { from, until, offset };
    }
    return this.known.offset;
  }

  /** ISO 8601 with milliseconds and the offset: `2026-03-29T03:00:00.000+02:00`. */
  iso(time: number): string {
    const offset = this.at(time);
    return new Date(time + offset).toISOString().slice(0, -1) + formatOffset(offset);
  }

  /** `2026-03-29 03:00:00` */
  local(time: number): string {
    return this.iso(time).slice(0, 19).replace('T', ' ');
  }

  private lookUp(time: number): number {
    const match = /GMT([+-])(\d+):(\d+)/.exec(this.format.format(time));
    if (!match) return 0;
    return (match[1] === '-' ? -1 : 1) * (Number(match[2]) * 60 + Number(match[3])) * MINUTE;
  }
}

export function formatOffset(offset: number): string {
  return (offset < 0 ? '-' : '+') + new Date(Math.abs(offset)).toISOString().slice(11, 16);
}

export function localZone(): ZoneOffsets {
  return new ZoneOffsets(localTimeZone());
}
