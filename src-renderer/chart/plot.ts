import type { TimeRange } from '../../src-shared/run/readings';
import { valueTicks, type Tick } from '../../src-shared/chart/ticks';
import type { Palette } from './palette';
import type { Size } from './use-size';
import type { ValueAxis } from './value-axes';

/** A rectangle in CSS pixels. */
export interface Box extends Size {
  left: number;
  top: number;
}

/** What lies around the plotting area. */
export interface Axes {
  x: { min: number; max: number; ticks: Tick[]; label?: string };
  y: ValueAxis[];
}

const TOP = 26;
const BOTTOM = 40;
const RIGHT = 34;
const LABEL = 18;
const GAP = 5;
const DIGIT = 7.2;

function yTicks({ min, max }: ValueAxis, height: number): Tick[] {
  return valueTicks(min, max, Math.max(3, (height - TOP - BOTTOM) / 36));
}

function figuresWidth(ticks: Tick[], leastCharacters: number): number {
  return Math.ceil(DIGIT * Math.max(leastCharacters, ...ticks.map(({ label }) => label.length))) + 8;
}

function axisWidth(axis: ValueAxis, height: number): number {
  // Room for five characters at least, so that the plot does not jump as the labels change.
  return figuresWidth(yTicks(axis, height), 5);
}

/** The plotting area. Axes take turns on the left and the right. */
export function plotBox({ width, height }: Size, axes: ValueAxis[]): Box {
  const side = (parity: number): number =>
    axes.reduce((sum, axis, index) => sum + (index % 2 === parity ? axisWidth(axis, height) + LABEL : 0), 0) || RIGHT;
  const left = side(0);
  return { left, top: TOP, width: Math.max(1, width - left - side(1)), height: Math.max(1, height - TOP - BOTTOM) };
}

export function xOf(value: number, { from, to }: TimeRange, box: Box): number {
  return box.left + ((value - from) / (to - from)) * box.width;
}

export function yOf(value: number, { min, max }: ValueAxis, box: Box): number {
  return box.top + ((max - value) / (max - min)) * box.height;
}

/** The grid, and each axis's figures and name. */
export function paintAxes(context: CanvasRenderingContext2D, size: Size, { x, y }: Axes, palette: Palette): void {
  const box = plotBox(size, y);
  const [right, bottom] = [box.left + box.width, box.top + box.height];
  const across = { from: x.min, to: x.max };
  const snap = (place: number): number => Math.round(place * devicePixelRatio) / devicePixelRatio;
  const hairline = Math.max(1, Math.floor(devicePixelRatio)) / devicePixelRatio;
  context.fillStyle = palette.line;
  for (const { at } of x.ticks) context.fillRect(snap(xOf(at, across, box)), box.top, hairline, box.height);
  for (const { at } of y[0] ? yTicks(y[0], size.height) : [])
    context.fillRect(box.left, snap(yOf(at, y[0]!, box)), box.width, hairline);

  Object.assign(context, { fillStyle: palette.muted, font: `12px ${palette.font}` });
  Object.assign(context, { textAlign: 'center', textBaseline: 'middle' });
  for (const { at, label, detail } of x.ticks) {
    context.fillText(label, snap(xOf(at, across, box)), bottom + 12);
    if (detail) context.fillText(detail, snap(xOf(at, across, box)), bottom + 28);
  }
  const edges = [box.left, right];
  const names = y.map((axis, index) => {
    const side = index % 2;
    const outwards = side === 0 ? -1 : 1;
    const edge = edges[side]!;
    context.textAlign = side === 0 ? 'right' : 'left';
    const ticks = yTicks(axis, size.height);
    for (const { at, label } of ticks)
      context.fillText(label.replace('-', '−'), edge + outwards * GAP, snap(yOf(at, axis, box)));
    edges[side] = edge + outwards * (axisWidth(axis, size.height) + LABEL);
    // Close to its own figures, so that it is not taken for the next axis's.
    return { name: axis.label || 'No unit', at: edge + outwards * (figuresWidth(ticks, 0) + LABEL / 2), outwards };
  });

  Object.assign(context, { font: `600 12px ${palette.font}`, textAlign: 'center' });
  if (x.label) context.fillText(x.label, box.left + box.width / 2, size.height - LABEL / 2, box.width);
  for (const { name, at, outwards } of names) {
    context.save();
    context.translate(at, box.top + box.height / 2);
    context.rotate((outwards * Math.PI) / 2);
    context.fillText(name, 0, 0, box.height);
    context.restore();
  }
}
