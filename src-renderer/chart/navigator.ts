import type { KeyboardEvent } from 'react';
import type { TimeRange } from '../../src-shared/run/readings';
import { changeChart, chartView } from './chart-view';
import { lengthOf, positionFor, rangeOf, shifted, WHOLE_RUN, within, zoomed, type Bounds } from './navigation';

/** The ways of moving a run's chart. Each starts from the stored view, so that quick steps add up. */
export class Navigator {
  constructor(
    private readonly run: string,
    readonly bounds: Bounds,
  ) {}

  get range(): TimeRange {
    return rangeOf(chartView(this.run), this.bounds);
  }

  moveTo(range: TimeRange): void {
    changeChart(this.run, positionFor(range, this.bounds));
  }

  /** Unlike `moveTo`, this holds still even at the present. */
  select(range: TimeRange): void {
    changeChart(this.run, { zoom: within(range, this.bounds) });
  }

  /** Without an anchor, it zooms about the middle, or about the present while following it. */
  zoom(factor: number, anchor?: number): void {
    const { range, bounds } = this;
    const following = bounds.live && range.to === bounds.end;
    const next = zoomed(range, factor, anchor ?? (following ? range.to : (range.from + range.to) / 2), bounds);
    // A young run is shorter than the span that follows it.
    if (following && factor < 1 && lengthOf(next) >= lengthOf(bounds.whole))
      changeChart(this.run, { span: Math.round(lengthOf(next)), zoom: null });
    else this.moveTo(next);
  }

  /** By a share of the view's width. */
  pan(share: number): void {
    this.panFrom(this.range, share);
  }

  panFrom(start: TimeRange, share: number): void {
    if (lengthOf(start) < lengthOf(this.bounds.whole)) this.moveTo(shifted(start, share * lengthOf(start)));
  }

  showWhole(): void {
    changeChart(this.run, WHOLE_RUN);
  }

  showEnd(): void {
    if (this.bounds.live) changeChart(this.run, { zoom: null });
    else this.pan(lengthOf(this.bounds.whole) / lengthOf(this.range));
  }

  readonly onKeyDown = (event: KeyboardEvent): void => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const zoomIn = (): void => this.zoom(0.5);
    const zoomOut = (): void => this.zoom(2);
    const action = {
      ArrowLeft: () => this.pan(-0.2),
      ArrowRight: () => this.pan(0.2),
      PageUp: () => this.pan(-1),
      PageDown: () => this.pan(1),
      ArrowUp: zoomIn,
      '+': zoomIn,
      '=': zoomIn,
      ArrowDown: zoomOut,
      '-': zoomOut,
      Home: () => this.showWhole(),
      End: () => this.showEnd(),
    }[event.key];
    if (!action) return;
    event.preventDefault();
    action();
  };
}
