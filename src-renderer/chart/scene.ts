import type { TimeRange } from '../../src-shared/run/readings';
import type { RunEvent } from '../../src-shared/run/model';
import type { Tick } from '../../src-shared/chart/ticks';
import type { ChartView } from './chart-view';
import { layOutMarks, paintEvents, paintMarks, type Mark } from './marks';
import { paintLines } from './paint-lines';
import type { Palette } from './palette';
import { plotBox, xOf, yOf, type Box } from './plot';
import type { Scene } from './PlotCanvas';
import type { Frame } from './requests';
import type { TimeScale } from './time-scale';
import type { Size } from './use-size';
import { valueAxes, type Limit, type ValueAxis } from './value-axes';

const TICK_SPACING = 105;

interface SceneParts extends Pick<ChartView, 'axes' | 'cursors'> {
  size: Size;
  frame: Frame;
  scale: TimeScale;
  events: RunEvent[];
  limits: Limit[];
  /** Where an event that is still going on ends. */
  end: number;
  highlight: string | null;
}

export interface ChartScene extends Scene {
  frame: Frame;
  box: Box;
  marks: Mark[];
}

/** The strip chart's picture, with the places of what can be pointed at. */
export function chartScene(parts: SceneParts): ChartScene {
  const { size, frame, scale, events, limits, end, cursors, highlight } = parts;
  const { range } = frame;
  const y = valueAxes(frame.lines, parts.axes, limits);
  const box = plotBox(size, y);
  const marks = layOutMarks(events, range, box);
  return {
    size,
    frame,
    box,
    marks,
    axes: { x: { min: range.from, max: range.to, ticks: timeTicks(scale, range, box) }, y },
    paint(context, palette) {
      paintEvents(context, events, { range, end }, box, palette);
      paintLines(context, frame, y, box, { thickness: 1.75, highlight });
      paintLimits(context, limits, y, box, palette);
      paintMarks(context, marks, palette);
      cursors?.forEach((time, index) => {
        if (time >= range.from && time <= range.to)
          paintCursor(context, 'AB'[index]!, xOf(time, range, box), box, palette);
      });
    },
  };
}

/** A second line that the left edge would cut off goes under the next tick. */
function timeTicks(scale: TimeScale, range: TimeRange, box: Box): Tick[] {
  const ticks = scale.ticks(range, box.width / TICK_SPACING);
  const [first, second, ...rest] = ticks;
  if (!first?.detail || !second || second.detail || xOf(first.at, range, box) > 4 * first.detail.length) return ticks;
  return [{ ...first, detail: undefined }, { ...second, detail: first.detail }, ...rest];
}

function paintLimits(
  context: CanvasRenderingContext2D,
  limits: Limit[],
  axes: ValueAxis[],
  box: Box,
  palette: Palette,
): void {
  const labels: { text: string; color: string; left: number; width: number; y: number }[] = [];
  Object.assign(context, { font: `12px ${palette.font}`, textAlign: 'left', textBaseline: 'middle', lineWidth: 1 });
  for (const { unit, value, label, severity } of limits) {
    const axis = axes.find((each) => each.label === unit);
    if (!axis || value < axis.min || value > axis.max) continue;
    const y = Math.round(yOf(value, axis, box)) + 0.5;
    const color = severity === 'critical' ? palette.danger : palette.warning;
    context.strokeStyle = color;
    context.setLineDash(severity === 'critical' ? [10, 4] : [3, 4]);
    context.beginPath();
    context.moveTo(box.left, y);
    context.lineTo(box.left + box.width, y);
    context.stroke();
    // The labels of lines that are close together go side by side.
    const taken = labels.filter((other) => Math.abs(other.y - y) < 16).map(({ left, width }) => left + width);
    const left = Math.max(box.left, ...taken) + 8;
    const width = Math.min(box.width / 2, context.measureText(label).width) + 8;
    if (left + width <= box.left + box.width) labels.push({ text: label, color, left, width, y });
  }
  for (const { text, color, left, width, y } of labels) {
    context.fillStyle = palette.surface;
    context.fillRect(left, y - 8, width, 16);
    context.fillStyle = color;
    context.fillText(text, left + 4, y, width - 8);
  }
  context.setLineDash([]);
}

function paintCursor(context: CanvasRenderingContext2D, name: string, x: number, box: Box, palette: Palette): void {
  context.fillStyle = palette.text;
  context.fillRect(Math.round(x) - 0.5, box.top, 1.5, box.height);
  context.beginPath();
  context.roundRect(x - 11, box.top, 22, 20, 5);
  context.fill();
  Object.assign(context, { font: `700 12px ${palette.font}`, textAlign: 'center', textBaseline: 'middle' });
  context.fillStyle = palette.surface;
  context.fillText(name, x, box.top + 11);
}
