import { boundsOf } from '../../src-shared/chart/pairs';
import { convert } from '../../src-shared/thermocouples/temperature-units';
import type { FixedAxis } from './chart-view';
import { groupBy } from './group-by';
import { axisOf } from './places';
import type { Line } from './requests';
import type { Series } from './series';

export interface ValueAxis {
  key: string;
  unit: string;
  lines: Line[];
  min: number;
  max: number;
}

/** An alarm limit, in the display unit. */
export interface Limit {
  /** The key of its axis. */
  axis: string;
  value: number;
  label: string;
  severity: 'warning' | 'critical';
}

const MARGIN = 0.06;
/** A limit this share of the readings' range away, or nearer, is brought into view. */
const LIMIT_REACH = 0.5;

/** Room around the readings. A temperature axis is never under a degree high, so that noise does not look like a signal. */
export function padded(min: number, max: number, { channel }: Series): { min: number; max: number } {
  if (min > max) return { min: 0, max: 100 };
  const least = channel.quantity === 'temperature' ? 1 : Math.max(0.01, Math.abs(max) * 1e-6);
  const margin = Math.max((max - min) * MARGIN, (least - (max - min)) / 2);
  return { min: min - margin, max: max + margin };
}

/** One axis for each unit of measure in each place. */
export function valueAxes(lines: Line[], fixed: Record<string, FixedAxis>, limits: Limit[]): ValueAxis[] {
  return [...groupBy(lines, ({ series }) => axisOf(series))].map(([key, own]) => {
    const axis = { key, unit: own[0]!.series.conversion.unit, lines: own };
    const low = Math.min(...own.map(({ series, trace }) => convert(boundsOf(trace.min).min, series.conversion)));
    const high = Math.max(...own.map(({ series, trace }) => convert(boundsOf(trace.max).max, series.conversion)));
    const reach = (high - low) * LIMIT_REACH;
    const near = limits
      .filter((limit) => limit.axis === key && limit.value >= low - reach && limit.value <= high + reach)
      .map(({ value }) => value);
    const auto = padded(Math.min(low, ...near), Math.max(high, ...near), own[0]!.series);
    const ends = fixed[key];
    const [min, max] = [ends?.min ?? auto.min, ends?.max ?? auto.max];
    if (min < max) return { ...axis, min, max };
    // All readings lie beyond the one fixed end.
    const height = auto.max - auto.min;
    return ends?.min === min ? { ...axis, min, max: min + height } : { ...axis, min: max - height, max };
  });
}
