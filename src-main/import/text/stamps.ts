// Dates and clock readings as PicoLog, this program and spreadsheets write them.
import { DAY, HOUR, MINUTE, SECOND } from '../../../src-shared/time/duration';
import type { ImportOptions } from '../../../src-shared/formats/import';
import type { Rows } from './rows';

export type DateOrder = NonNullable<ImportOptions['dateOrder']>;

export interface WrittenDate {
  text: string;
  /** Midnight as UTC, under each order in which the date exists. */
  dmy: number | null;
  mdy: number | null;
}

export interface Stamp {
  date: WrittenDate | null;
  /** Since midnight, or elapsed. */
  ms: number;
  /** After how long this kind of clock starts again. */
  period: number;
  offset: number | null;
}

const MAX_STAMP_LENGTH = 64;
const MONTHS = 'jan feb|fév m[aä]r|mrz apr|avr ma[yi] jun|juin jul|juil aug|aoû sep o[ck]t nov de[cz]|déc'
  .split(' ')
  .map((start) => new RegExp(`^(?:${start})`, 'i'));
const CLOCK =
  /^(.*?)(?<!\d)(\d{1,6}):([0-5]?\d)(?::([0-5]?\d))?(?:[.,](\d+))? ?(?:([ap])\.? ?m\.?)? ?(Z|UTC|GMT)?(?:([+-])([01]?\d):?([0-5]\d)?)?$/i;
const DATE = /^(\d{1,4}|\p{L}{3,9})[-/., ]{1,2}(\d\d?|\p{L}{3,9})[-/., ]{1,2}(\d{1,4})\.?$/u;
/** How a spreadsheet shows 24 hours and more of elapsed time. */
const DAY_ZERO = /(?<!\d)(1899|1900)(?!\d)/;

function midnight(year: string, month: string, day: string): number | null {
  if (year.length !== 2 && year.length !== 4) return null;
  const fullYear = Number(year) + (year.length === 4 ? 0 : Number(year) < 70 ? 2000 : 1900);
  const index = /^\d/.test(month) ? Number(month) - 1 : MONTHS.findIndex((name) => name.test(month));
  const time = Date.UTC(fullYear, index, Number(day));
  return fullYear > 1900 && new Date(time).getUTCMonth() === index && day.length <= 2 ? time : null;
}

function parseDate(text: string): WrittenDate | null {
  const [, a, b = '', c = ''] = DATE.exec(text) ?? [];
  if (a === undefined) return null;
  const yearFirst = /^\d{4}$/.test(a);
  const dmy = yearFirst ? midnight(a, b, c) : midnight(c, b, a);
  const mdy = yearFirst ? dmy : midnight(c, a, b);
  if (dmy === null && mdy === null) return null;
  return /\p{L}/u.test(text) ? { text, dmy: dmy ?? mdy, mdy: dmy ?? mdy } : { text, dmy, mdy };
}

export function parseStamp(cell: string): Stamp | null {
  if (cell.length > MAX_STAMP_LENGTH) return null;
  const text = cell.normalize('NFKC').replace(/\s+/g, ' ').replace(/^'/, '');
  const match = CLOCK.exec(text);
  if (!match) {
    const date = parseDate(text);
    return date && { date, ms: 0, period: DAY, offset: null };
  }
  const [, before, first, second, third, fraction, half, utc, sign, offsetHours, offsetMinutes = '0'] = match;
  // A spreadsheet shows a time with a fraction as mm:ss.0.
  const noHours = third === undefined && fraction !== undefined;
  const [hours, minutes, seconds] = (noHours ? [0, first, second] : [first, second, third ?? 0]).map(Number);
  if (half && hours! > 12) return null;
  const hour = half ? (hours! % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : hours!;
  const ms = hour * HOUR + minutes! * MINUTE + seconds! * SECOND + Math.round(Number(`0.${fraction ?? 0}`) * SECOND);
  const offset = sign ? Number(`${sign}1`) * (Number(offsetHours) * HOUR + Number(offsetMinutes) * MINUTE) : null;
  const stamp = { date: null, ms, period: noHours ? HOUR : DAY, offset: offset ?? (utc ? 0 : null) };

  const prefix = before!.replace(/[T, ]+$/, '');
  if (prefix === '' || DAY_ZERO.test(prefix)) return stamp;
  if (prefix === '-') return { ...stamp, ms: 0 - ms };
  const days = /^(\d{1,5}) ?(?:d|days?|[.:])?$/i.exec(prefix)?.[1];
  if (days) return { ...stamp, ms: Number(days) * DAY + ms };
  const date = parseDate(prefix);
  return date && hour <= 24 ? { ...stamp, date } : null;
}

const [COMMA, POINT, ZERO] = [44, 46, 48];

/** Reads a column of stamps. From one row to the next only the seconds usually change, and only they are parsed. */
export class StampCells {
  private stamp: Stamp | null = null;
  private minuteMs = 0;
  private before = new Uint8Array();
  private after = new Uint8Array();

  /** `dateCell` is where the date has a column of its own. */
  constructor(
    private readonly cell: number,
    private readonly dateCell?: number,
  ) {}

  /** The result is valid until the next call. */
  read(rows: Rows): Stamp | null {
    const { cell, dateCell } = this;
    if (rows.isEmpty(cell)) return null;
    if (dateCell !== undefined) return parseStamp(`${rows.text(dateCell)} ${rows.text(cell)}`);
    if (this.stamp) {
      const within = this.withinMinute(rows.bytes, rows.starts[cell]!, rows.ends[cell]!);
      this.stamp.ms = this.minuteMs + within;
      if (within >= 0) return this.stamp;
    }
    const text = rows.text(cell);
    const stamp = parseStamp(text);
    const [, before, after] = (stamp && /^(\d[^:]*:\d\d:)\d\d(?:[.,]\d{1,3})?([^\d:].*|)$/.exec(text)) ?? [];
    this.stamp = before === undefined ? null : stamp;
    if (!this.stamp) return stamp;
    this.minuteMs = this.stamp.ms - (this.stamp.ms % MINUTE);
    this.before = new TextEncoder().encode(before);
    this.after = new TextEncoder().encode(after);
    return stamp;
  }

  /** Milliseconds into the remembered minute, or -1 if anything but the seconds differs. */
  private withinMinute(bytes: Buffer, start: number, end: number): number {
    const { before, after } = this;
    const from = start + before.length;
    const to = end - after.length;
    const length = to - from;
    if (length < 2 || length === 3 || length > 6) return -1;
    for (let at = 0; at < before.length; at++) if (bytes[start + at] !== before[at]) return -1;
    for (let at = 0; at < after.length; at++) if (bytes[to + at] !== after[at]) return -1;
    if (length > 2 && bytes[from + 2] !== POINT && bytes[from + 2] !== COMMA) return -1;
    let ms = 0;
    for (let at = 0; at < 6; at++) {
      if (at === 2) continue;
      const digit = at < length ? bytes[from + at]! - ZERO : 0;
      if (digit < 0 || digit > 9) return -1;
      ms = ms * 10 + digit;
    }
    return ms < MINUTE ? ms : -1;
  }
}
