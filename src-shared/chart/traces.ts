import { HOUR } from '../time/duration';
import type { TimeRange } from '../run/readings';

/** How far back the live chart reaches while nothing is being recorded. */
export const RECENT_MS = HOUR;

/** Less than a line is thick. */
const PIXELS_PER_COLUMN = 1.5;
/** With many channels each gets fewer columns, so that the work for one picture has a limit. */
const POINTS_PER_PICTURE = 36_000;
const FEWEST_COLUMNS = 200;

export function columnsFor(pixels: number, channels: number): number {
  return Math.ceil(Math.min(pixels / PIXELS_PER_COLUMN, Math.max(FEWEST_COLUMNS, POINTS_PER_PICTURE / channels)));
}

export interface TraceQuery extends TimeRange {
  /** How many columns the range is drawn over. */
  width: number;
  channels: string[];
}

/** One channel over a range, with at most about one point a column. A point is one scan, or a column's scans. */
export interface Trace {
  channel: string;
  /** How much time a point stands for at most, roughly. */
  columnMs: number;
  times: number[];
  min: number[];
  max: number[];
  mean: number[];
  /** 1 where readings are absent at or just before the point, which is then not joined to the one before. */
  breaks: number[];
}

/** One stored reading, which may be missing or over-range. */
export interface Reading {
  channel: string;
  time: number;
  value: number;
}

/** How far from a time a scan may be and still stand for it. Any further, and the time lies in an outage. */
export function reachOf(intervalMs: number): number {
  return 0.75 * intervalMs;
}
