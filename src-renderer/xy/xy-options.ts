import type uPlot from 'uplot';
import { boundsOf, type Pairs } from '../../src-shared/chart/pairs';
import { valueTicks } from '../../src-shared/chart/ticks';
import { convert } from '../../src-shared/thermocouples/temperature-units';
import { axisOptions } from '../chart/axis-options';
import { paintOver, type Overlay } from '../chart/overlay';
import type { Palette } from '../chart/palette';
import { ROOM, ticksFor } from '../chart/panes';
import type { Series } from '../chart/series';
import type { PlotOptions, PlotScene } from '../chart/use-plot';
import type { Size } from '../chart/use-size';
import { padded } from '../chart/value-axes';

/** From the first pair to the last. They differ in lightness too, and show on both themes. */
export const TIME_COLORS = ['#6fc3e8', '#45a3dc', '#4a80d2', '#6f62c6', '#9a4bae', '#bd3f82', '#cf4a47'];

/** How near the pointer must be to a point, in pixels, to read it. */
const REACH = 40;
const TICK_SPACING = 80;
const FIGURES_HEIGHT = 22;

interface XyAxis {
  key: 'x' | 'y';
  label: string;
  min: number;
  max: number;
  /** In the display unit. */
  values: Float64Array;
}

export interface XyScene extends PlotScene {
  scales: [x: XyAxis, y: XyAxis];
  times: Float64Array;
  palette: Palette;
  /** With the index of the pair under the pointer. */
  onPoint(index: number | null): void;
}

function axisFor(key: XyAxis['key'], stored: Float64Array, series: Series): XyAxis {
  const { name, conversion } = series;
  const values = stored.map((value) => convert(value, conversion));
  const { min, max } = boundsOf(values);
  return { key, values, label: conversion.unit ? `${name} (${conversion.unit})` : name, ...padded(min, max, series) };
}

export function xyScene(size: Size, pairs: Pairs, across: Series, up: Series): Omit<XyScene, 'palette' | 'onPoint'> {
  const [x, y] = [axisFor('x', pairs.x, across), axisFor('y', pairs.y, up)];
  return { size, scales: [x, y], data: [[x.values, y.values]], times: pairs.times };
}

/** Point by point: one path of them all would take many times longer. */
function paintPairs({ context, x, y }: Overlay, { times, scales: [across, up], palette }: XyScene): void {
  if (times.length === 0) return;
  const dot = times.length > 2000 ? 2 : 4;
  const msPerColor = (times.at(-1)! - times[0]! + 1) / TIME_COLORS.length;
  let color = -1;
  times.forEach((time, index) => {
    const own = Math.floor((time - times[0]!) / msPerColor);
    if (own !== color) context.fillStyle = TIME_COLORS[(color = own)]!;
    context.fillRect(x(across.values[index]!) - dot / 2, y(up.values[index]!, 'y') - dot / 2, dot, dot);
  });
  Object.assign(context, { strokeStyle: palette.text, lineWidth: 2 });
  context.beginPath();
  context.arc(x(across.values.at(-1)!), y(up.values.at(-1)!, 'y'), 6, 0, 2 * Math.PI);
  context.stroke();
}

function nearestPair(plot: uPlot, { scales: [across, up] }: XyScene): number | null {
  const { left = 0, top = 0 } = plot.cursor;
  let [found, nearest] = [null as number | null, REACH];
  across.values.forEach((value, index) => {
    const distance = Math.hypot(plot.valToPos(value, 'x') - left, plot.valToPos(up.values[index]!, 'y') - top);
    if (distance < nearest) [found, nearest] = [index, distance];
  });
  return found;
}

export function xyOptions(current: () => XyScene): PlotOptions {
  const { palette } = current();
  const across = (): XyAxis => current().scales[0];
  const up = (): ReturnType<typeof ticksFor> => ticksFor(current().scales[1], current().size.height);
  const x = {
    label: () => across().label,
    size: () => FIGURES_HEIGHT,
    ticks: () => valueTicks(across().min, across().max, current().size.width / TICK_SPACING),
  };
  const y = { label: () => current().scales[1].label, size: () => up().width, ticks: () => up().ticks };
  function paths(plot: uPlot): null {
    paintOver(plot, (overlay) => paintPairs(overlay, current()));
    return null;
  }
  return {
    series: [{}, { auto: false, paths, points: { show: false } }],
    axes: [
      axisOptions({ scale: 'x', side: 'bottom', grid: true, ...x }, palette),
      axisOptions({ scale: 'y', side: 'left', grid: true, ...y }, palette),
    ],
    padding: [10, ROOM.edge, 0, 0],
    cursor: {
      x: false,
      y: false,
      drag: { x: false, y: false },
      bind: { mousedown: () => null, dblclick: () => null },
      dataIdx: (plot) => nearestPair(plot, current()),
      points: { size: 14, width: 2, stroke: palette.accent, fill: 'transparent' },
    },
    hooks: { setCursor: [({ cursor }) => current().onPoint(cursor.left! < 0 ? null : (cursor.idxs?.[1] ?? null))] },
  };
}
