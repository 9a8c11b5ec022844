import { firstAtOrAfter, OVER_RANGE } from '../run/readings';
import type { Calibration, Point } from './schema';

export type Curve = (value: number) => number;

// Noise at the end of a table must not make a reading flicker to over-range.
const TABLE_MARGIN = 0.02;

/** Straight lines between the points. The first and last lines go on beyond them. */
export function lineThrough(points: readonly Point[]): Curve {
  const sorted = points.toSorted((a, b) => a[0] - b[0]);
  const inner = sorted.slice(1, -1).map(([x]) => x);
  return (x) => {
    const segment = firstAtOrAfter(inner, x);
    const from = sorted[segment]!;
    const to = sorted[segment + 1]!;
    return from[1] + ((x - from[0]) * (to[1] - from[1])) / (to[0] - from[0]);
  };
}

function extent(points: readonly Point[]): [low: number, high: number] {
  const xs = points.map(([x]) => x);
  return [Math.min(...xs), Math.max(...xs)];
}

export function calibrationCurve(calibration: Calibration): Curve {
  if (calibration.kind === 'offset') return (value) => value + calibration.offset;
  const line = lineThrough(calibration.points);
  if (calibration.kind === 'two-point') return line;
  // Beyond a table, the correction at its nearest end holds: the slope between two close points is mostly noise.
  const [low, high] = extent(calibration.points);
  return (value) => {
    const within = Math.min(high, Math.max(low, value));
    return line(within) + (value - within);
  };
}

/** A sensor's table says nothing of signals beyond it, so they are out of range, on the side that it slopes to. */
export function tableCurve(points: readonly Point[]): Curve {
  const line = lineThrough(points);
  const [low, high] = extent(points);
  const margin = (high - low) * TABLE_MARGIN;
  return (value) => {
    if (value >= low - margin && value <= high + margin) return line(value);
    return line(value < low ? -Infinity : Infinity) || OVER_RANGE;
  };
}
