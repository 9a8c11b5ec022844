import type { Envelope } from '../../src-shared/chart/envelopes';
import { clamp } from '../../src-shared/basics/numbers';
import { addBar, type Bar } from './bars';
import { Pen } from './pen';

/** A canvas drops a path with huge coordinates, which a fixed axis could give. */
const FARTHEST = 1e5;

export interface ShapeParts {
  x(time: number): number;
  y(value: number): number;
  thickness: number;
  /** Each point gets a dot. */
  dotted: boolean;
  /** The line is dashed, and so cannot be left to draw a spike: its tip could fall between two dashes. */
  dashed: boolean;
}

/** What is drawn of a trace, in the pixels of `x` and `y`. */
export interface Shape {
  strokes: number[][];
  bars: Bar[];
}

/** 1 for each column that is taller than a line, unless it lies between its neighbours, so that a line covers it. */
function tallColumns({ min, max, breaks }: Envelope, thinnest: number): Uint8Array {
  const count = min.length;
  const tall = new Uint8Array(count + 1);
  for (let index = 0; index < count; index++) {
    const low = min[index]!;
    const high = max[index]!;
    if (high - low <= thinnest) continue;
    tall[index] = 1;
    if (index === 0 || index === count - 1 || breaks[index] || breaks[index + 1]) continue;
    const before = (min[index - 1]! + max[index - 1]!) / 2;
    const after = (min[index + 1]! + max[index + 1]!) / 2;
    if ((low >= before && high <= after) || (low >= after && high <= before)) tall[index] = 0;
  }
  return tall;
}

/** The line passes through each column's lowest and highest reading. Where that would fill a band, it is drawn as bars. */
export function shapeOf(trace: Envelope, { x: xOf, y: yOf, thickness, dotted, dashed }: ShapeParts): Shape {
  const { times, min, max, breaks, columnMs } = trace;
  const [pen, bars] = [new Pen(), [] as Bar[]];
  // Both scales are straight, and a call for each point would be most of the work.
  const [firstTime = 0, firstValue = 0] = [times[0], max[0]];
  const [firstX, firstY] = [xOf(firstTime), yOf(firstValue)];
  const pixelsPerMs = (xOf(firstTime + 1000) - firstX) / 1000;
  const pixelsPerValue = firstY - yOf(firstValue + 1);
  const halfBar = Math.max(thickness / 2, 0.75 * columnMs * pixelsPerMs, 0.5);
  const tall = tallColumns(trace, thickness / pixelsPerValue);
  let [lastX, lastTop, lastBottom, lastWasBar] = [NaN, NaN, NaN, false];
  for (let index = 0; index < times.length; index++) {
    const x = firstX + (times[index]! - firstTime) * pixelsPerMs;
    const top = clamp(firstY + (firstValue - max[index]!) * pixelsPerValue, -FARTHEST, FARTHEST);
    const bottom = clamp(firstY + (firstValue - min[index]!) * pixelsPerValue, -FARTHEST, FARTHEST);
    const middle = (top + bottom) / 2;
    const joined = index > 0 && !breaks[index];
    const from = middle < lastTop ? lastTop : middle > lastBottom ? lastBottom : middle;
    const bar = tall[index] === 1 && (dashed || (tall[index - 1] === 1 && tall[index + 1] === 1));
    if (bar) {
      const meets = joined && lastWasBar && x - lastX <= 2 * halfBar + 1;
      if (joined && !meets) pen.line(lastX, from, x, clamp(from, top, bottom));
      const upper = meets && from < top ? from : top;
      const lower = meets && from > bottom ? from : bottom;
      const left = meets ? Math.min(x - halfBar, lastX + halfBar) : x - halfBar;
      addBar(bars, left, x + halfBar, upper - thickness / 2, lower + thickness / 2);
      lastX = x;
      lastTop = top;
      lastBottom = bottom;
    } else if (tall[index]) {
      const half = halfBar / 3;
      const first = from < middle ? top : bottom;
      const second = from < middle ? bottom : top;
      if (joined) pen.line(lastX, from, x - half, first);
      pen.line(x - half, first, x + half, second);
      lastX = x + half;
      lastTop = lastBottom = second;
    } else {
      if (joined) pen.line(lastX, from, x, middle);
      if (dotted || (!joined && (index === times.length - 1 || breaks[index + 1]))) {
        const radius = thickness + 0.5;
        addBar(bars, x - radius, x + radius, middle - radius, middle + radius);
      }
      lastX = x;
      lastTop = lastBottom = middle;
    }
    lastWasBar = bar;
  }
  return { strokes: pen.strokes, bars };
}
