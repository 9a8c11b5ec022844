import type uPlot from 'uplot';
import { convert } from '../../src-shared/thermocouples/temperature-units';
import { Cover } from './bars';
import { axisOf } from './places';
import type { Line } from './requests';
import { shapeOf, type Shape } from './trace-shape';
import type { PlotOptions, PlotScene } from './use-plot';

/** Scans this far apart on screen each get a dot. */
const DOT_SPACING = 14;
/** Hairlines are drawn several times faster, and many thick lines would hide each other. */
const MOST_THICK_LINES = 24;
/** From this many segments on, a thick line is drawn as hairlines side by side, which is several times faster. */
const MANY_SEGMENTS = 100;
const PLIES = [
  [-0.35, -0.25],
  [0.35, -0.25],
  [0, 0.45],
] as const;
export const EARLIER_ALPHA = 0.55;
const DIMMED_ALPHA = 0.15;

export interface TraceScene extends PlotScene {
  lines: Line[];
  /** In CSS pixels. */
  thickness: number;
  /** The id of the series to bring forward. */
  highlight: string | null;
}

interface Drawn extends Shape {
  color: string;
  alpha: number;
  /** In the screen's pixels, like the shape. */
  thickness: number;
  dash: number[];
  plied: boolean;
}

/** uPlot needs one series at least. */
export function dataOf(lines: Line[]): PlotScene['data'] {
  return lines.length > 0 ? lines.map(({ trace }) => [trace.times, trace.min, trace.max]) : [[[], []]];
}

/** Changes when the lines need other uPlot series. */
export function buildOf(lines: Line[]): string {
  return lines.map(({ series }) => `${series.color} ${axisOf(series)}`).join();
}

function drawnOf(plot: uPlot, { series, trace }: Line, scene: TraceScene, highlight: string | null): Drawn {
  const { id, color, earlier, conversion, intervalMs } = series;
  const ratio = devicePixelRatio;
  const thin = scene.lines.length > MOST_THICK_LINES && id !== highlight;
  const thickness = thin ? 1 : scene.thickness * ratio;
  const axis = axisOf(series);
  const x = (time: number): number => plot.valToPos(time, 'x', true);
  const y = (value: number): number => plot.valToPos(convert(value, conversion), axis, true);
  const dotted = thickness > ratio && x(intervalMs) - x(0) >= DOT_SPACING * ratio;
  const shape = shapeOf(trace, { x, y, thickness, dotted, dashed: series.dash.length > 0 });
  const alpha = highlight ? (id === highlight ? 1 : DIMMED_ALPHA) : earlier ? EARLIER_ALPHA : 1;
  const segments = shape.strokes.reduce((sum, { length }) => sum + length / 2, 0);
  // Hairlines would show through a faint line, and be too thin on a dense screen.
  const plied = segments >= MANY_SEGMENTS && thickness > ratio && alpha === 1 && ratio <= 1.25;
  return {
    ...shape,
    color,
    alpha,
    plied,
    thickness: plied ? 1 : thickness,
    dash: series.dash.map((length) => length * ratio),
  };
}

function pathOf({ strokes, plied }: Drawn): Path2D {
  const path = new Path2D();
  for (const [dx, dy] of plied ? PLIES : [[0, 0] as const])
    for (const points of strokes) {
      path.moveTo(points[0]! + dx, points[1]! + dy);
      for (let index = 2; index < points.length; index += 2) path.lineTo(points[index]! + dx, points[index + 1]! + dy);
    }
  return path;
}

/** The bands of many channels lie mostly on top of each other, and filling them all takes longer than the lines do. */
function dropHiddenBars(backToFront: Drawn[], { width, height }: HTMLCanvasElement): void {
  const cover = new Cover({ width, height });
  for (const drawn of backToFront.toReversed())
    if (drawn.alpha === 1) drawn.bars = drawn.bars.filter((bar) => cover.add(bar));
}

/** Bands go under the lines, and the widest under the others, which it would hide. */
function fillBars({ ctx: context, bbox }: uPlot, all: Drawn[]): void {
  const areaOf = ({ bars }: Shape): number =>
    bars.reduce((sum, { left, right, top, bottom }) => sum + (right - left) * (bottom - top), 0);
  // In coarse steps, so that bands which are alike keep their order.
  const step = (bbox.width * bbox.height) / 50;
  const ordered = all.map((drawn) => ({ drawn, band: Math.floor(areaOf(drawn) / step) }));
  ordered.sort((a, b) => a.drawn.alpha - b.drawn.alpha || b.band - a.band);
  if (all.length > MOST_THICK_LINES)
    dropHiddenBars(
      ordered.map(({ drawn }) => drawn),
      context.canvas,
    );
  context.save();
  context.beginPath();
  context.rect(Math.round(bbox.left), Math.round(bbox.top), Math.round(bbox.width), Math.round(bbox.height));
  context.clip();
  for (const { drawn } of ordered) {
    context.fillStyle = drawn.color;
    context.globalAlpha = drawn.alpha;
    // One path of them all would take many times longer.
    for (const { left, right, top, bottom } of drawn.bars) context.fillRect(left, top, right - left, bottom - top);
  }
  context.restore();
}

/** A uPlot series for each line, drawn through every column's lowest and highest reading. */
export function traceOptions(current: () => TraceScene): Pick<PlotOptions, 'series' | 'plugins'> {
  let all: Drawn[] = [];

  function shapeAll(plot: uPlot): void {
    const scene = current();
    all = scene.lines.map((line) => drawnOf(plot, line, scene, scene.highlight));
    // uPlot's shift onto the pixel grid speeds up hairlines, but would move a thick line off its dots.
    all.forEach(({ alpha, thickness, dash }, index) =>
      Object.assign(plot.series[index + 1]!, {
        alpha,
        dash,
        pxAlign: Number(thickness === 1),
        width: thickness / devicePixelRatio,
      }),
    );
    fillBars(plot, all);
  }

  const series = current().lines.map((line, index): uPlot.Series => ({
    facets: [{ scale: 'x' }, { scale: axisOf(line.series) }],
    auto: false,
    stroke: line.series.color,
    points: { show: false },
    paths: () => ({ stroke: pathOf(all[index]!) }),
  }));
  return { series: [{}, ...(series.length > 0 ? series : [{}])], plugins: [{ hooks: { drawAxes: shapeAll } }] };
}
