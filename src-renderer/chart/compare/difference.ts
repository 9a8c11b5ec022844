import type { Envelope } from '../../../src-shared/chart/envelopes';
import { reachOf } from '../../../src-shared/chart/traces';

export interface Operand {
  trace: Envelope;
  intervalMs: number;
}

/** Whether some point stands for several readings that differ, so that no difference of it is exact. */
export function isSummary({ min, max }: Envelope): boolean {
  return min.some((low, index) => low !== max[index]);
}

/**
 * `current` less `earlier`, gathered into columns. Each point of the slower is paired with the nearest of the other, as
 * in the XY plot. Between summaries, lowest is taken from lowest and highest from highest, which keeps a spike in either.
 */
export function differenceOf(current: Operand, earlier: Operand, columnMs: number): Envelope {
  const sign = current.intervalMs >= earlier.intervalMs ? 1 : -1;
  const [{ trace: slow }, { trace: fast, intervalMs }] = sign > 0 ? [current, earlier] : [earlier, current];
  const reach = Math.max(reachOf(intervalMs), fast.columnMs > intervalMs ? 1.5 * fast.columnMs : 0);
  const columns: { first: number; last: number; min: number; max: number; broken: boolean }[] = [];
  let near = 0;
  let broken = false;
  slow.times.forEach((time, index) => {
    const distance = (at: number): number => Math.abs(fast.times[at]! - time);
    while (distance(near + 1) < distance(near)) if (fast.breaks[++near]) broken = true;
    const paired = distance(near) <= reach;
    if (slow.breaks[index] || (!paired && columns.length > 0)) broken = true;
    if (!paired) return;
    const ends = [sign * (slow.min[index]! - fast.min[near]!), sign * (slow.max[index]! - fast.max[near]!)];
    let column = columns.at(-1);
    if (!column || Math.floor(column.first / columnMs) !== Math.floor(time / columnMs))
      columns.push((column = { first: time, last: time, min: Infinity, max: -Infinity, broken: false }));
    column.last = time;
    column.min = Math.min(column.min, ...ends);
    column.max = Math.max(column.max, ...ends);
    column.broken ||= broken && columns.length > 1;
    broken = false;
  });
  return {
    channel: current.trace.channel,
    columnMs,
    times: Float64Array.from(columns, ({ first, last }) => (first + last) / 2),
    min: Float64Array.from(columns, ({ min }) => min),
    max: Float64Array.from(columns, ({ max }) => max),
    breaks: Uint8Array.from(columns, (column) => Number(column.broken)),
  };
}
