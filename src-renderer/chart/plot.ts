import 'uplot/dist/uPlot.min.css';
import uPlot from 'uplot';
import type { TimeRange } from '../../src-shared/readings';
import type { ZoneOffsets } from '../../src-shared/time-zone';
import type { Trace } from '../../src-shared/traces';
import { convert, type Conversion } from '../../src-shared/units';
import { clockTicks } from './time-axis';

export interface Line {
  trace: Trace;
  color: string;
  conversion: Conversion;
}

/** uPlot draws the axes and the cursor. It needs all series on the same times, so the lines are drawn here. */
export class Plot {
  private readonly plot: uPlot;
  private lines: Line[] = [];

  constructor(
    element: HTMLElement,
    private readonly units: string[],
    zone: ZoneOffsets,
    onCursor: (time: number | null) => void,
  ) {
    const style = getComputedStyle(element);
    const axis: uPlot.Axis = {
      font: `12px ${style.fontFamily}`,
      labelFont: `600 12px ${style.fontFamily}`,
      stroke: () => style.color,
      grid: { stroke: () => style.borderColor, width: 1 },
      ticks: { show: false },
    };
    let ticks: ReturnType<typeof clockTicks> = [];
    this.plot = new uPlot(
      {
        width: element.clientWidth,
        height: element.clientHeight,
        legend: { show: false },
        cursor: { y: false, points: { show: false }, drag: { x: false } },
        scales: {
          x: { time: false },
          ...Object.fromEntries(units.map((_, index) => [`y${index}`, { range: padded }])),
        },
        series: [{}, ...units.map((_, index) => ({ scale: `y${index}`, paths: () => null, points: { show: false } }))],
        axes: [
          {
            ...axis,
            size: 44,
            splits: (plot, _index, from, to) =>
              (ticks = clockTicks({ from, to }, plot.width / 110, zone)).map((tick) => tick.time),
            values: () => ticks.map((tick) => tick.label),
          },
          ...units.map((label, index) => ({
            ...axis,
            scale: `y${index}`,
            label,
            size: 56,
            ...(index > 0 && { side: 1, grid: { show: false } }),
          })),
        ],
        hooks: {
          draw: [() => this.lines.forEach((line) => this.draw(line))],
          setCursor: [(plot) => onCursor((plot.cursor.left ?? -1) < 0 ? null : plot.posToVal(plot.cursor.left!, 'x'))],
        },
      },
      [[], ...units.map(() => [])],
      element,
    );
  }

  show({ from, to }: TimeRange, lines: Line[]): void {
    this.lines = lines;
    const extents = this.units.map((unit) => {
      const own = lines.filter(({ conversion, trace }) => conversion.unit === unit && trace.times.length > 0);
      if (own.length === 0) return [null, null];
      return [
        Math.min(...own.map(({ trace, conversion }) => convert(Math.min(...trace.min), conversion))),
        Math.max(...own.map(({ trace, conversion }) => convert(Math.max(...trace.max), conversion))),
      ];
    });
    this.plot.setData([[from, to], ...extents]);
  }

  resize(width: number, height: number): void {
    this.plot.setSize({ width, height });
  }

  destroy(): void {
    this.plot.destroy();
  }

  private draw({ trace, color, conversion }: Line): void {
    const { plot } = this;
    const { ctx, bbox } = plot;
    const scale = `y${this.units.indexOf(conversion.unit)}`;
    const y = (value: number): number => plot.valToPos(convert(value, conversion), scale, true);
    ctx.save();
    ctx.beginPath();
    ctx.rect(bbox.left, bbox.top, bbox.width, bbox.height);
    ctx.clip();
    ctx.beginPath();
    trace.times.forEach((time, index) => {
      const x = plot.valToPos(time, 'x', true);
      // A reading with a gap on both sides still leaves a dot.
      if (index === 0 || trace.breaks[index]) ctx.moveTo(x - 0.1, y(trace.min[index]!));
      ctx.lineTo(x, y(trace.min[index]!));
      if (trace.max[index] !== trace.min[index]) ctx.lineTo(x, y(trace.max[index]!));
    });
    Object.assign(ctx, { strokeStyle: color, lineWidth: 1.75 * devicePixelRatio, lineCap: 'round', lineJoin: 'round' });
    ctx.stroke();
    ctx.restore();
  }
}

// Never less than one unit high, so that noise does not look like a signal.
function padded(_plot: uPlot, min: number | null, max: number | null): uPlot.Range.MinMax {
  if (min === null || max === null) return [0, 100];
  const margin = Math.max((max - min) * 0.06, (1 - (max - min)) / 2);
  return [min - margin, max + margin];
}
