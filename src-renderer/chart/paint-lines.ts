import type { Envelope } from '../../src-shared/chart/envelopes';
import { clamp } from '../../src-shared/basics/numbers';
import type { TimeRange } from '../../src-shared/run/readings';
import { convertBack } from '../../src-shared/thermocouples/temperature-units';
import { Bars } from './bars';
import { lengthOf } from './navigation';
import { Pen } from './pen';
import { xOf, type Box } from './plot';
import type { Frame, Line } from './requests';
import type { ValueAxis } from './value-axes';

/** Scans this far apart on screen each get a dot. */
const DOT_SPACING = 14;
/** Hairlines are drawn several times faster, and many thick lines would hide each other. */
const MOST_THICK_LINES = 24;
/** A canvas drops a path with huge coordinates, which a fixed axis could give. */
const FARTHEST = 1e5;
const GAP_MARK = { width: 3, height: 5 };

export function axisOf({ series }: Pick<Line, 'series'>, axes: ValueAxis[]): ValueAxis | undefined {
  return axes.find(({ label }) => label === series.conversion.unit);
}

interface Look {
  thickness: number;
  /** The id of the series to bring forward. */
  highlight?: string | null;
}

export function paintLines(
  context: CanvasRenderingContext2D,
  frame: Frame,
  axes: ValueAxis[],
  box: Box,
  { thickness, highlight }: Look,
): void {
  const highlighted = frame.lines.some(({ series }) => series.id === highlight);
  const rank = ({ series }: Line): number => (series.id === highlight ? 2 : series.earlier ? 0 : 1);
  // A channel that fills a wide band goes under the others, which it would hide.
  const ordered = frame.lines
    .map((line) => ({ line, band: bandOf(line, axisOf(line, axes)!) }))
    .sort((a, b) => rank(a.line) - rank(b.line) || b.band - a.band);
  context.save();
  context.beginPath();
  context.rect(box.left, box.top, box.width, box.height);
  context.clip();
  context.lineJoin = 'bevel';
  for (const { line } of ordered) {
    const { id, color, earlier } = line.series;
    context.strokeStyle = context.fillStyle = color;
    context.globalAlpha = highlighted ? (id === highlight ? 1 : 0.15) : earlier ? 0.5 : 1;
    context.lineWidth = frame.lines.length > MOST_THICK_LINES && id !== highlight ? 1 / devicePixelRatio : thickness;
    context.setLineDash(earlier ? [6, 4] : []);
    paintLine(context, line, frame.range, axisOf(line, axes)!, box);
    paintGapMarks(context, line, frame, box);
  }
  context.restore();
}

/** A trace's mean height, in fiftieths of its axis. Lines are all 0, and so keep their order. */
function bandOf({ trace: { min, max }, series }: Line, axis: ValueAxis): number {
  let sum = 0;
  for (let index = 0; index < min.length; index++) sum += max[index]! - min[index]!;
  return Math.floor((50 * sum * series.conversion.scale) / (min.length || 1) / (axis.max - axis.min));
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
function paintLine(context: CanvasRenderingContext2D, line: Line, range: TimeRange, axis: ValueAxis, box: Box): void {
  const { times, min, max, breaks, columnMs } = line.trace;
  const { conversion, intervalMs } = line.series;
  const thickness = context.lineWidth;
  const pixelsPerMs = box.width / lengthOf(range);
  const halfBar = Math.max(thickness / 2, 0.75 * columnMs * pixelsPerMs, 0.5);
  const dotted = thickness > 1 && intervalMs * pixelsPerMs >= DOT_SPACING;
  // `xOf` and `yOf` by hand: a run's first picture is drawn before this loop has been optimised.
  const pixelsPerValue = (box.height * conversion.scale) / (axis.max - axis.min);
  const topValue = convertBack(axis.max, conversion);
  const { left: boxLeft, top: boxTop } = box;
  const start = range.from;
  const [pen, bars] = [new Pen(), new Bars(context)];
  const tall = tallColumns(line.trace, thickness / pixelsPerValue);
  let [lastX, lastTop, lastBottom, lastWasBar] = [NaN, NaN, NaN, false];
  for (let index = 0; index < times.length; index++) {
    const x = boxLeft + (times[index]! - start) * pixelsPerMs;
    let top = boxTop + (topValue - max[index]!) * pixelsPerValue;
    let bottom = boxTop + (topValue - min[index]!) * pixelsPerValue;
    if (top < -FARTHEST || bottom > FARTHEST) {
      top = clamp(top, -FARTHEST, FARTHEST);
      bottom = clamp(bottom, -FARTHEST, FARTHEST);
    }
    const middle = (top + bottom) / 2;
    const joined = index > 0 && !breaks[index];
    const from = middle < lastTop ? lastTop : middle > lastBottom ? lastBottom : middle;
    const bar = index > 0 && tall[index - 1]! + tall[index]! + tall[index + 1]! === 3;
    if (bar) {
      const meets = joined && lastWasBar && x - lastX <= 2 * halfBar + 1;
      if (joined && !meets) pen.line(lastX, from, x, clamp(from, top, bottom));
      const upper = meets && from < top ? from : top;
      const lower = meets && from > bottom ? from : bottom;
      const left = meets ? Math.min(x - halfBar, lastX + halfBar) : x - halfBar;
      bars.add(left, x + halfBar, upper - thickness / 2, lower + thickness / 2);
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
        context.fillRect(x - radius, middle - radius, 2 * radius, 2 * radius);
      }
      lastX = x;
      lastTop = lastBottom = middle;
    }
    lastWasBar = bar;
  }
  bars.finish();
  pen.stroke(context);
}

/** A gap can be narrower than the line is thick, so each is also marked along the bottom. */
function paintGapMarks(context: CanvasRenderingContext2D, { trace }: Line, { range }: Frame, box: Box): void {
  const { times, breaks } = trace;
  for (let index = breaks.indexOf(1); index >= 0; index = breaks.indexOf(1, index + 1)) {
    const left = Math.max(box.left - 10, xOf(times[Math.max(0, index - 1)]!, range, box));
    const width = Math.max(GAP_MARK.width, xOf(times[index]!, range, box) - left);
    context.fillRect(left, box.top + box.height - GAP_MARK.height, width, GAP_MARK.height);
  }
}
