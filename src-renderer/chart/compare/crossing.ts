import type { Envelope } from '../../../src-shared/chart/envelopes';
import type { TimeRange } from '../../../src-shared/run/readings';

const COLUMNS = 1000;
/** How many columns from its time a summary's scans can lie. */
const REACH = 3;

export type ReadTrace = (range: TimeRange, columns: number) => Promise<Envelope>;
type Test = (min: number, max: number) => boolean;

/** The time of the first scan in the range that passes, found by zooming in on the summaries that hold one. */
async function firstScan(read: ReadTrace, range: TimeRange, intervalMs: number, passes: Test): Promise<number | null> {
  const { times, min, max, columnMs } = await read(range, COLUMNS);
  const singly = columnMs <= Math.max(1, intervalMs / 4);
  for (const [index, time] of times.entries()) {
    if (!passes(min[index]!, max[index]!)) continue;
    if (singly && time >= range.from && time <= range.to) return time;
    const from = Math.max(range.from, Math.floor(time - REACH * columnMs));
    const to = Math.min(range.to, Math.ceil(time + REACH * columnMs));
    const found = singly || from > to ? null : await firstScan(read, { from, to }, intervalMs, passes);
    if (found !== null) return found;
  }
  return null;
}

export interface Crossing {
  /** In the channel's stored unit. */
  level: number;
  rising: boolean;
}

/** The time of the first scan that reaches the level, after one that was short of it. */
export async function firstCrossing(
  read: ReadTrace,
  range: TimeRange,
  intervalMs: number,
  { level, rising }: Crossing,
): Promise<number | null> {
  const short = await firstScan(read, range, intervalMs, (min, max) => (rising ? min < level : max > level));
  if (short === null) return null;
  return firstScan(read, { ...range, from: short }, intervalMs, (min, max) => (rising ? max >= level : min <= level));
}
