import { HOUR } from './duration';
import type { TimeRange } from './readings';

/** How far back the live chart reaches while nothing is being recorded. */
export const RECENT_MS = HOUR;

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
  times: Float64Array;
  min: Float64Array;
  max: Float64Array;
  mean: Float64Array;
  /** 1 where readings are absent at or just before the point, which is then not joined to the one before. */
  breaks: Uint8Array;
}

/** What the screen draws of a trace. */
export type Envelope = Omit<Trace, 'mean'>;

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
