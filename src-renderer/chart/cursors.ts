import { clamp } from '../../src-shared/basics/numbers';
import type { TimeRange } from '../../src-shared/run/readings';
import { changeChart, chartView } from './chart-view';
import { lengthOf } from './navigation';
import { requestReadings } from './requests';
import type { Series } from './series';

function put(run: string, index: number, time: number): void {
  const { cursors } = chartView(run);
  if (cursors) changeChart(run, { cursors: index === 0 ? [time, cursors[1]] : [cursors[0], time] });
}

/** Moves a run's two cursors. */
export class Cursors {
  constructor(
    private readonly run: string,
    private readonly series: Series[],
    private readonly whole: TimeRange,
  ) {}

  toggle(view: TimeRange): void {
    if (chartView(this.run).cursors) return changeChart(this.run, { cursors: null });
    const range = { from: Math.max(view.from, this.whole.from), to: Math.min(view.to, this.whole.to) };
    changeChart(this.run, { cursors: [range.from, range.to] });
    for (const index of [0, 1]) void this.place(index, range.from + (lengthOf(range) * (index + 1)) / 3);
  }

  move(index: number, time: number): void {
    put(this.run, index, Math.round(clamp(time, this.whole.from, this.whole.to)));
  }

  /** Moves a cursor, and then onto the nearest scan, unless that is back at `leaving`. */
  async place(index: number, wanted: number, leaving?: number): Promise<void> {
    this.move(index, wanted);
    const time = chartView(this.run).cursors?.[index];
    if (time === undefined) return;
    const scans = [...(await requestReadings(this.series, time)).values()].map((reading) => reading.time);
    const [nearest] = scans.sort((a, b) => Math.abs(a - time) - Math.abs(b - time));
    const unmoved = chartView(this.run).cursors?.[index] === time;
    if (nearest !== undefined && nearest !== leaving && unmoved) put(this.run, index, nearest);
  }

  step(index: number, ms: number): Promise<void> {
    const time = chartView(this.run).cursors![index]!;
    return this.place(index, time + ms, time);
  }
}
