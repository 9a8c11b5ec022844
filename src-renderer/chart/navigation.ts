import { DAY, HOUR, MINUTE, SECOND } from '../../src-shared/time/duration';
import { clamp } from '../../src-shared/basics/numbers';
import type { TimeRange } from '../../src-shared/run/readings';
import type { ChartView } from './chart-view';

export const SPANS = [MINUTE, 5 * MINUTE, 30 * MINUTE, HOUR, 8 * HOUR, DAY, 7 * DAY];

/** A live run is drawn at least this long, so that its first scans do not race across the plot. */
const YOUNGEST_MS = 10 * SECOND;

/** What there is to move about in. */
export interface Bounds {
  /** The run, and any that is laid under it. */
  whole: TimeRange;
  /** The present, or the last scan. */
  end: number;
  live: boolean;
  /** Of the fastest channel. */
  intervalMs: number;
}

type Position = Pick<ChartView, 'span' | 'zoom'>;

export const WHOLE_RUN: Position = { span: 'whole', zoom: null };

export function lengthOf({ from, to }: TimeRange): number {
  return to - from;
}

export function rangeOf({ span, zoom }: Position, { whole, end, live }: Bounds): TimeRange {
  if (zoom) return zoom;
  if (span !== 'whole') return { from: end - span, to: end };
  return live ? { from: Math.min(whole.from, whole.to - YOUNGEST_MS), to: whole.to } : whole;
}

function shortest({ intervalMs }: Bounds): number {
  return Math.min(SECOND, 4 * intervalMs);
}

/** The range, moved or cut so that it lies within the run, in whole milliseconds. */
export function within(range: TimeRange, bounds: Bounds): TimeRange {
  const { whole } = bounds;
  const length = Math.min(lengthOf(whole), Math.max(shortest(bounds), Math.round(lengthOf(range))));
  const from = Math.round(clamp((range.from + range.to - length) / 2, whole.from, whole.to - length));
  return { from, to: from + length };
}

/** Where a zoom or pan to this range ends up. A live chart that is brought up to the present follows it again. */
export function positionFor(range: TimeRange, bounds: Bounds): Partial<Position> {
  if (Math.round(lengthOf(range)) >= lengthOf(bounds.whole)) return WHOLE_RUN;
  const zoom = within(range, bounds);
  return bounds.live && zoom.to === bounds.end ? { span: lengthOf(zoom), zoom: null } : { zoom };
}

/** The range made `factor` times as long, with `anchor` staying where it is on screen. */
export function zoomed(range: TimeRange, factor: number, anchor: number, bounds: Bounds): TimeRange {
  const allowed = Math.max(factor, Math.min(1, shortest(bounds) / lengthOf(range)));
  return { from: anchor - (anchor - range.from) * allowed, to: anchor + (range.to - anchor) * allowed };
}

export function shifted({ from, to }: TimeRange, ms: number): TimeRange {
  return { from: from + ms, to: to + ms };
}

export function centredOn(range: TimeRange, time: number): TimeRange {
  return shifted(range, time - (range.from + range.to) / 2);
}

/** How far along the range a time lies, from 0 to 1. */
export function shareOf(time: number, range: TimeRange): number {
  return (time - range.from) / lengthOf(range);
}
