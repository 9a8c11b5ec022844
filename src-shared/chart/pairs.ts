/** Readings of two channels that were taken together, in time order. */
export interface Pairs {
  times: Float64Array;
  x: Float64Array;
  y: Float64Array;
  /** How many pairs there were before thinning. */
  count: number;
}

const GRID = 500;
const THIN_ABOVE = 5000;

export const NO_PAIRS: Pairs = { times: new Float64Array(), x: new Float64Array(), y: new Float64Array(), count: 0 };

export function boundsOf(values: ArrayLike<number>): { min: number; max: number } {
  let min = Infinity;
  let max = -Infinity;
  for (let index = 0; index < values.length; index++) {
    const value = values[index]!;
    if (value < min) min = value;
    if (value > max) max = value;
  }
  return { min, max };
}

// Cells are powers of two wide, so that thinning again and again never moves a point further than one cell.
function cellsOf(values: Float64Array): { perUnit: number; first: number } {
  const { min, max } = boundsOf(values);
  const perUnit = 2 ** -Math.max(-1000, Math.ceil(Math.log2((max - min) / GRID || 1)));
  return { perUnit, first: Math.floor(min * perUnit) };
}

function picked(values: Float64Array, backwards: number[]): Float64Array {
  const kept = new Float64Array(backwards.length);
  for (let index = 0; index < kept.length; index++) kept[index] = values[backwards[kept.length - 1 - index]!]!;
  return kept;
}

/** Keeps the latest pair in each cell of a fine grid: every point stays a real pair, and no outlier goes. */
export function thinPairs(pairs: Pairs): Pairs {
  const { times, x, y, count } = pairs;
  if (times.length <= THIN_ABOVE) return pairs;
  const [columns, rows] = [cellsOf(x), cellsOf(y)];
  const taken = new Uint8Array((GRID + 2) ** 2);
  const kept: number[] = [];
  for (let index = times.length - 1; index >= 0; index--) {
    const row = Math.floor(y[index]! * rows.perUnit) - rows.first;
    const cell = row * (GRID + 2) + (Math.floor(x[index]! * columns.perUnit) - columns.first);
    if (!taken[cell]) kept.push(index);
    taken[cell] = 1;
  }
  return { times: picked(times, kept), x: picked(x, kept), y: picked(y, kept), count };
}

export function joinPairs(earlier: Pairs, later: Pairs): Pairs {
  const join = (field: 'times' | 'x' | 'y'): Float64Array => {
    const joined = new Float64Array(earlier[field].length + later[field].length);
    joined.set(earlier[field]);
    joined.set(later[field], earlier[field].length);
    return joined;
  };
  return thinPairs({ times: join('times'), x: join('x'), y: join('y'), count: earlier.count + later.count });
}
