import uPlot from 'uplot';
import type { FeedTrace } from '../../../src-shared/formats/feed';

export interface Line extends FeedTrace {
  color: string;
}

const MINUTE_S = 60;
const DAY_S = 86_400;

function tickLabel(seconds: number, step: number): string {
  const options: Intl.DateTimeFormatOptions =
    step >= DAY_S
      ? { day: 'numeric', month: 'short' }
      : { timeStyle: step < MINUTE_S ? 'medium' : 'short', hourCycle: 'h23' };
  return new Date(seconds * 1000).toLocaleString(undefined, options);
}

/** A line that passes through each point's lowest and highest reading, so that no spike is lost, and breaks at gaps. */
function tableOf({ points }: Line): uPlot.AlignedData {
  const rows = points.flatMap(({ time, min, max, afterGap }): [number, number | null][] => {
    const at = Date.parse(time) / 1000;
    const own: [number, number | null][] = [[at, min]];
    if (afterGap) own.unshift([at - 0.0002, null]);
    if (max !== min) own.push([at + 0.0002, max]);
    return own;
  });
  return [rows.map(([at]) => at), rows.map(([, value]) => value)];
}

// At least one unit high, so that noise does not look like a signal.
function valueRange(_plot: uPlot, low: number | null, high: number | null): uPlot.Range.MinMax {
  const [middle, half] = [((low ?? 0) + (high ?? 0)) / 2, ((high ?? 0) - (low ?? 0)) / 2];
  const reach = Math.max(0.5, half * 1.1);
  return [middle - reach, middle + reach];
}

export class Chart {
  private plot: uPlot | undefined;
  private layout = '';

  constructor(private readonly box: HTMLElement) {
    new ResizeObserver(() => this.plot?.setSize(this.size)).observe(box);
    matchMedia('(prefers-color-scheme: dark)').addEventListener('change', () => this.plot?.redraw());
  }

  /** `from` and `to` are in milliseconds. */
  show(from: number, to: number, lines: Line[]): void {
    const layout = JSON.stringify(lines.map(({ unit, color }) => [unit, color]));
    if (!this.plot || layout !== this.layout) {
      this.plot?.destroy();
      this.plot = new uPlot(this.options(lines), [[], ...lines.map(() => [])], this.box);
      this.layout = layout;
    }
    this.plot.setData(uPlot.join([[[from / 1000, to / 1000]], ...lines.map(tableOf)]));
  }

  private get size(): { width: number; height: number } {
    return { width: this.box.clientWidth, height: this.box.clientHeight };
  }

  private options(lines: Line[]): uPlot.Options {
    const style = getComputedStyle(this.box);
    const units = [...new Set(lines.map(({ unit }) => unit))];
    const scaleOf = (unit: string): string => `y${units.indexOf(unit)}`;
    const axis: uPlot.Axis = {
      stroke: () => style.color,
      grid: { stroke: () => style.borderColor, width: 1 },
      ticks: { show: false },
    };
    return {
      ...this.size,
      legend: { show: false },
      cursor: { show: false },
      scales: Object.fromEntries(units.map((unit) => [scaleOf(unit), { range: valueRange }])),
      series: [
        {},
        ...lines.map(({ unit, color }) => ({ scale: scaleOf(unit), stroke: color, width: 2, points: { show: false } })),
      ],
      axes: [
        {
          ...axis,
          size: 28,
          space: 70,
          values: (_plot, ticks, _axis, _space, step) => ticks.map((at) => tickLabel(at, step)),
        },
        ...units.map((label, index) => ({
          ...axis,
          scale: scaleOf(label),
          label,
          labelSize: 16,
          size: 44,
          ...(index > 0 && { side: 1, grid: { show: false } }),
        })),
      ],
    };
  }
}
