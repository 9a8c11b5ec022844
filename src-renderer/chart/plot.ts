import 'uplot/dist/uPlot.min.css';
import uPlot from 'uplot';
import { valueTicks, type Tick } from '../../src-shared/ticks';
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
const DIGIT = 7.2;

function yTicks({ min, max }: ValueAxis, height: number): Tick[] {
  return valueTicks(min, max, Math.max(3, (height - TOP - BOTTOM) / 36));
}

function axisWidth(axis: ValueAxis, height: number): number {
  // Room for five characters at least, so that the plot does not jump as the labels change.
  return Math.ceil(DIGIT * Math.max(5, ...yTicks(axis, height).map(({ label }) => label.length))) + 8;
}

/** The plotting area. Axes take turns on the left and the right. */
export function plotBox({ width, height }: Size, axes: ValueAxis[]): Box {
  const side = (parity: number): number =>
    axes.reduce((sum, axis, index) => sum + (index % 2 === parity ? axisWidth(axis, height) + LABEL : 0), 0) || RIGHT;
  const left = side(0);
  return { left, top: TOP, width: Math.max(1, width - left - side(1)), height: Math.max(1, height - TOP - BOTTOM) };
}

export function yOf(value: number, { min, max }: ValueAxis, box: Box): number {
  return box.top + ((max - value) / (max - min)) * box.height;
}

/** uPlot draws the axes and the grid. It needs all series on the same times, so the lines are painted over it. */
export class Plot {
  private plot: uPlot | undefined;
  private shape = '';
  private axes!: Axes;
  private paint!: (context: CanvasRenderingContext2D) => void;

  constructor(private readonly host: HTMLElement) {}

  /** Draws at once. `paint` works in CSS pixels. */
  draw(size: Size, axes: Axes, palette: Palette, paint: Plot['paint']): void {
    this.axes = axes;
    this.paint = paint;
    const shape = JSON.stringify([axes.x.label, axes.y.map(({ label }) => label), palette]);
    if (shape !== this.shape) this.destroy();
    this.shape = shape;
    const plot = (this.plot ??= this.create(size, palette));
    plot.batch(() => {
      if (plot.width !== size.width || plot.height !== size.height) plot.setSize(size);
      plot.setData([[axes.x.min, axes.x.max], ...axes.y.map(({ min, max }) => [min, max])]);
    });
  }

  destroy(): void {
    this.plot?.destroy();
    this.plot = undefined;
  }

  private create(size: Size, palette: Palette): uPlot {
    const { x, y } = this.axes;
    const style: uPlot.Axis = {
      font: `12px ${palette.font}`,
      labelFont: `600 12px ${palette.font}`,
      labelSize: LABEL,
      stroke: palette.muted,
      grid: { stroke: palette.line, width: 1 },
      ticks: { show: false },
      lineGap: 1.3,
    };
    const exact: uPlot.Scale = { time: false, range: (_plot, min, max) => [min, max] };
    const ticksOf = (plot: uPlot, index: number): Tick[] => yTicks(this.axes.y[index]!, plot.height);
    return new uPlot(
      {
        ...size,
        padding: [TOP, y.length > 1 ? 0 : RIGHT, 0, y.length > 0 ? 0 : RIGHT],
        legend: { show: false },
        cursor: { show: false },
        scales: { x: exact, ...Object.fromEntries(y.map((_, index) => [`y${index}`, exact])) },
        series: [{}, ...y.map((_, index) => ({ scale: `y${index}`, paths: () => null, points: { show: false } }))],
        axes: [
          {
            ...style,
            label: x.label,
            size: x.label ? BOTTOM - LABEL : BOTTOM,
            splits: () => this.axes.x.ticks.map(({ at }) => at),
            values: () => this.axes.x.ticks.map(({ label, detail }) => (detail ? `${label}\n${detail}` : label)),
          },
          ...y.map(({ label }, index): uPlot.Axis => ({
            ...style,
            scale: `y${index}`,
            label: label || 'No unit',
            side: index % 2 === 0 ? 3 : 1,
            size: (plot) => axisWidth(this.axes.y[index]!, plot.height),
            splits: (plot) => ticksOf(plot, index).map(({ at }) => at),
            values: (plot) => ticksOf(plot, index).map((tick) => tick.label.replace('-', '−')),
            ...(index > 0 && { grid: { show: false } }),
          })),
        ],
        hooks: {
          draw: [
            ({ ctx }) => {
              ctx.save();
              ctx.scale(devicePixelRatio, devicePixelRatio);
              this.paint(ctx);
              ctx.restore();
            },
          ],
        },
      },
      [[x.min, x.max], ...y.map(({ min, max }) => [min, max])],
      this.host,
    );
  }
}
