import { clamp } from '../../src-shared/numbers';
import type { TimeRange } from '../../src-shared/readings';
import type { Trace } from '../../src-shared/traces';
import { convert } from '../../src-shared/units';
import { lengthOf } from './navigation';
import { yOf, type Box } from './plot';
import type { Frame, Line } from './requests';
import type { ValueAxis } from './value-axes';

/** Scans this far apart on screen each get a dot. */
const DOT_SPACING = 14;
/** Hairlines are drawn several times faster, and many thick lines would hide each other. */
const MOST_THICK_LINES = 24;
const GAP_MARK = { width: 3, height: 5 };

export function xOf(time: number, range: TimeRange, box: Box): number {
  return box.left + ((time - range.from) / lengthOf(range)) * box.width;
}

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
  context.save();
  context.beginPath();
  context.rect(box.left, box.top, box.width, box.height);
  context.clip();
  for (const line of frame.lines.toSorted((a, b) => rank(a) - rank(b))) {
    const { id, color, earlier } = line.series;
    context.strokeStyle = context.fillStyle = color;
    context.globalAlpha = highlighted ? (id === highlight ? 1 : 0.15) : earlier ? 0.5 : 1;
    context.lineWidth = frame.lines.length > MOST_THICK_LINES && id !== highlight ? 1 / devicePixelRatio : thickness;
    context.setLineDash(earlier ? [6, 4] : []);
    paintLine(context, line, frame, axisOf(line, axes)!, box);
    paintGapMarks(context, line, frame, box);
  }
  context.restore();
}

/** Whether a column lies wholly between its neighbours, so that a line through it covers all its readings. */
function onSlope({ min, max, breaks }: Trace, index: number): boolean {
  if (index === 0 || index === min.length - 1 || breaks[index] || breaks[index + 1]) return false;
  const middle = (at: number): number => (min[at]! + max[at]!) / 2;
  const [before, after] = [middle(index - 1), middle(index + 1)];
  return min[index]! >= Math.min(before, after) && max[index]! <= Math.max(before, after);
}

/** A column whose readings span more than the line's thickness is a bar from its lowest to its highest. */
function paintLine(context: CanvasRenderingContext2D, line: Line, frame: Frame, axis: ValueAxis, box: Box): void {
  const { times, min, max, breaks } = line.trace;
  const { conversion, intervalMs } = line.series;
  const thickness = context.lineWidth;
  const pixelsPerMs = box.width / lengthOf(frame.range);
  const halfBar = Math.max(thickness / 2, 0.75 * frame.columnMs * pixelsPerMs);
  const dotted = thickness > 1 && intervalMs * pixelsPerMs >= DOT_SPACING;
  const snap = (x: number): number => Math.round(x * devicePixelRatio) / devicePixelRatio;
  // A canvas drops a path with huge coordinates, which a fixed axis could give.
  const y = (value: number): number => clamp(yOf(convert(value, conversion), axis, box), -1e5, 1e5);
  const pen = new Pen(context);
  let last = { x: 0, top: 0, bottom: 0 };
  context.beginPath();
  for (let index = 0; index < times.length; index++) {
    const x = xOf(times[index]!, frame.range, box);
    let [top, bottom] = [y(max[index]!), y(min[index]!)];
    const joined = index > 0 && !breaks[index];
    const bar = bottom - top > thickness && !onSlope(line.trace, index);
    if (!bar) top = bottom = (top + bottom) / 2;
    const beside = joined && x - last.x <= 2 * halfBar + 1;
    if (bar) {
      const [from, to] = beside ? [Math.min(top, last.bottom), Math.max(bottom, last.top)] : [top, bottom];
      const left = snap(x - halfBar);
      context.fillRect(left, snap(from - thickness / 2), snap(x + halfBar) - left, snap(to - from + thickness));
    } else if (dotted || (!joined && (index === times.length - 1 || breaks[index + 1]))) {
      const radius = thickness + 0.5;
      context.fillRect(x - radius, top - radius, 2 * radius, 2 * radius);
    }
    if (joined && !(bar && beside)) {
      const start = clamp((top + bottom) / 2, last.top, last.bottom);
      pen.line(last.x, start, x, clamp(start, top, bottom));
    }
    last = { x, top, bottom };
  }
  pen.lift();
  context.lineJoin = 'bevel';
  context.stroke();
}

/** Joins segments into as few as look the same: the cost of a stroke is in its corners. */
class Pen {
  private static readonly TOLERANCE = 0.2;
  private start = { x: NaN, y: NaN };
  private x = NaN;
  private y = NaN;
  /** The slopes from `start` that pass near enough to every point since. */
  private lowest = -Infinity;
  private highest = Infinity;

  constructor(private readonly context: CanvasRenderingContext2D) {}

  line(fromX: number, fromY: number, x: number, y: number): void {
    const continues = fromX === this.x && fromY === this.y;
    const slope = (y - this.start.y) / (x - this.start.x);
    if (!(continues && slope >= this.lowest && slope <= this.highest)) {
      this.lift();
      if (!continues) this.context.moveTo(fromX, fromY);
      this.start = { x: fromX, y: fromY };
      [this.lowest, this.highest] = [-Infinity, Infinity];
    }
    const [run, rise] = [x - this.start.x, y - this.start.y];
    this.lowest = Math.max(this.lowest, (rise - Pen.TOLERANCE) / run);
    this.highest = Math.min(this.highest, (rise + Pen.TOLERANCE) / run);
    this.x = x;
    this.y = y;
  }

  lift(): void {
    if (!Number.isNaN(this.x)) this.context.lineTo(this.x, this.y);
  }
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
