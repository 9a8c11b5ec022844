/** A channel's good readings over a whole run. The values are null while there is none. */
export interface Totals {
  count: number;
  first: number | null;
  last: number | null;
  min: number | null;
  max: number | null;
}

export const NO_TOTALS: Totals = { count: 0, first: null, last: null, min: null, max: null };

export function addToTotals(totals: Totals, values: Float64Array): Totals {
  let count = 0;
  let last = 0;
  let min = totals.min ?? Infinity;
  let max = totals.max ?? -Infinity;
  for (let index = 0; index < values.length; index++) {
    const value = values[index]!;
    if (!Number.isFinite(value)) continue;
    count++;
    last = value;
    if (value < min) min = value;
    if (value > max) max = value;
  }
  if (count === 0) return totals;
  return { count: totals.count + count, first: totals.first ?? values.find(Number.isFinite)!, last, min, max };
}
