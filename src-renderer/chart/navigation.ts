import { DAY, HOUR, MINUTE, SECOND } from '../../src-shared/time/duration';
import { clamp } from '../../src-shared/basics/numbers';
import type { TimeRange } from '../../src-shared/run/readings';
import type { ChartView } from './chart-view';

export const SPANS = [MINUTE, 5 * MINUTE, 30 * MINUTE, HOUR, 8 * HOUR, DAY, 7 * DAY];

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

/** Until the user chooses, a live chart shows a few dozen scans and a recording shows all. */
export function spanOf({ span }: Position, { live, intervalMs }: Bounds): number | 'whole' {
  return span ?? (live ? SPANS.find((ms) => ms >= 30 * intervalMs) : undefined) ?? 'whole';
}

export function rangeOf(position: Position, bounds: Bounds): TimeRange {
  const span = spanOf(position, bounds);
  if (position.zoom || span === 'whole') return position.zoom ?? bounds.whole;
  // Until the user chooses a span, a young run fills the plot instead of being a sliver at its edge.
  const length = position.span === null ? clamp(bounds.end - bounds.whole.from, YOUNGEST_MS, span) : span;
  return { from: bounds.end - length, to: bounds.end };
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
