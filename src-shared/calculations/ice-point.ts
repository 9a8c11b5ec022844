import type { Calibration, Point } from './schema';

/** A calibration that makes this reading 0 °C. One with points keeps its others, which may be still to be typed. */
export function withIcePoint(calibration: Calibration | undefined, reading: number): Calibration {
  const reads = Number(reading.toFixed(3));
  if (!calibration || calibration.kind === 'offset') return { kind: 'offset', offset: 0 - reads };
  const { kind, points } = calibration;
  const ice: Point = [reads, 0];
  const replaced =
    points.find(([, truth]) => Math.abs(truth) < 1e-6) ??
    points.find((point) => point.every(Number.isNaN)) ??
    (kind === 'two-point' ? points.toSorted((a, b) => Math.abs(a[1]) - Math.abs(b[1]))[0] : undefined);
  return { kind, points: replaced ? points.with(points.indexOf(replaced), ice) : [ice, ...points] };
}
