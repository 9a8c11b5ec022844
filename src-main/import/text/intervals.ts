// A table does not state its intervals, so they are worked out from its first rows.
import { isOutage } from '../../../src-shared/run/readings';
import { Ambiguous } from '../problems';
import { quantile, RepeatedTimes, slowestPace, stepsOf, usualStep } from '../spacing';
import type { Rows } from './rows';
import type { Column } from './table';
import type { Clock } from './timing';

const SAMPLE_ROWS = 20_000;
const SAMPLE_CELLS = 200_000;

export interface Intervals {
  rowMs: number;
  /** Where the logger changed its pace, `rowMs` is the slowest, and this the usual one. */
  fasterMs?: number;
  /** For each column, its interval if it has a reading only every so many rows. */
  slower: (number | undefined)[];
  repeats: RepeatedTimes;
  /** Most rows share their time with others, and are put `rowMs` apart. */
  spread: boolean;
}

/** Where most rows share their time with others, as when a spreadsheet has cut off the seconds, they are spread out. */
function rowSpacing(times: number[], givenMs: number | undefined): Omit<Intervals, 'slower'> {
  const counts = new Map<number, number>();
  for (const time of times) counts.set(time, (counts.get(time) ?? 0) + 1);
  const [distinct, sizes] = [[...counts.keys()], [...counts.values()]];
  const span = usualStep(distinct);
  const unspread = { rowMs: span, repeats: new RepeatedTimes(), spread: false };
  if (times.length === 0 || (quantile(sizes, 0.5)! < 2 && times.length < 2 * distinct.length)) return unspread;

  // The first and last lots, and those beside a gap, may be incomplete.
  const whole = sizes.filter((_, at) => distinct[at + 1]! - distinct[at - 1]! === 2 * span);
  const measured = Math.round((span * whole.length) / whole.reduce((sum, size) => sum + size, 0));
  const rowMs = givenMs ?? Math.max(1, measured);
  if (Number.isNaN(rowMs)) {
    if (times.length <= 2 * distinct.length) return unspread;
    const cause = 'Many rows have the same time, so the times do not tell how far apart they are.';
    throw new Ambiguous({ option: 'intervalMs', cause, choices: [] });
  }
  if (distinct.length === 1) return { rowMs, repeats: new RepeatedTimes(rowMs), spread: true };
  return { rowMs, repeats: new RepeatedTimes(rowMs, span, Math.max(0, span - sizes[0]! * rowMs)), spread: true };
}

function slowerInterval(times: number[], rowMs: number): number | undefined {
  const steps = stepsOf(times);
  const usual = quantile(steps, 0.5) ?? 0;
  const regular = steps.filter((step) => Math.abs(step - usual) <= rowMs).length;
  return steps.length >= 2 && usual > 1.5 * rowMs && regular >= 0.8 * steps.length ? usual : undefined;
}

export function findIntervals(rows: Rows, clock: Clock, columns: Column[], givenMs: number | undefined): Intervals {
  const times: number[] = [];
  const filledAt = columns.map((): number[] => []);
  const limit = Math.min(SAMPLE_ROWS, SAMPLE_CELLS / columns.length);
  for (let row = 0; row < limit && rows.next(); row++) {
    const time = clock(rows);
    if (Number.isNaN(time)) continue;
    times.push(time);
    columns.forEach(({ cell }, column) => rows.isEmpty(cell) || filledAt[column]!.push(time));
  }
  const spacing = rowSpacing(times, givenMs);
  const slower = filledAt.map((own) => (own.length < times.length ? slowerInterval(own, spacing.rowMs) : undefined));
  const slowest = slowestPace(times);
  const changesPace = !spacing.spread && !slower.some(Boolean) && isOutage(0, slowest, spacing.rowMs);
  return { ...spacing, slower, ...(changesPace && { rowMs: slowest, fasterMs: spacing.rowMs }) };
}
