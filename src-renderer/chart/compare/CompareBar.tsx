import './compare.css';
import type { KeyboardEvent, ReactNode } from 'react';
import type { RunInfo } from '../../../src-shared/run/model';
import { fileName } from '../../format';
import { changeChart, chartView, type ChartView } from '../chart-view';
import { startDrag } from '../drag';
import type { Series } from '../series';
import type { EarlierRun } from '../use-chart-run';
import type { Extent } from '../use-extent';
import { LineUpDialog } from './LineUpDialog';
import { formatSlide, slideText } from './slide';

interface CompareBarProps {
  run: string;
  info: RunInfo;
  extent: Extent;
  view: ChartView;
  /** Null until it has been read, or with a problem. */
  earlier: EarlierRun | null;
  problem: string | null;
  series: Series[];
  msPerPixel: number;
}

/** Names the earlier run, and slides it, lines it up or subtracts it. */
export function CompareBar({
  run,
  info,
  extent,
  view,
  earlier,
  problem,
  series,
  msPerPixel,
}: CompareBarProps): ReactNode {
  // Whole scans, so that readings which were side by side stay so.
  const scanMs = Math.min(...info.streams.map(({ intervalMs }) => intervalMs));
  const slide = (from: number, pixels: number): void => {
    const scans = Math.sign(pixels) * Math.max(1, Math.round(Math.abs(pixels * msPerPixel) / scanMs));
    changeChart(run, { slideMs: from + scans * scanMs });
  };

  function step(event: KeyboardEvent): void {
    const direction = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 }[event.key];
    if (!direction) return;
    event.preventDefault();
    slide(chartView(run).slideMs, direction * (event.shiftKey ? 20 : 1));
  }

  return (
    <div className="row wrap compare-bar">
      <span className={problem ? 'problem spacer' : 'muted ellipsis spacer'} role="status" title={view.earlier!}>
        {problem ?? `Faint and dashed: ${fileName(view.earlier!)}`}
      </span>
      {earlier && (
        <>
          <span
            className="slide-grip numeric"
            role="spinbutton"
            tabIndex={0}
            title="Drag, or press ← and →, to slide the earlier run in time"
            aria-label="Slide the earlier run"
            aria-valuenow={view.slideMs}
            aria-valuetext={slideText(view.slideMs)}
            onPointerDown={(event) =>
              startDrag(event, {
                move: (dx) => slide(view.slideMs, dx),
                end: (dx) => dx === null && slide(view.slideMs, 0),
              })
            }
            onKeyDown={step}
          >
            ‹ {view.slideMs === 0 ? 'Drag to slide' : formatSlide(view.slideMs)} ›
          </span>
          <button className="quiet" onClick={() => changeChart(run, { liningUp: true })}>
            Line up…
          </button>
          <button
            className="quiet"
            aria-pressed={view.difference}
            onClick={() => changeChart(run, { difference: !view.difference })}
          >
            Difference
          </button>
        </>
      )}
      <button className="quiet" onClick={() => changeChart(run, { earlier: null, earlierHidden: [] })}>
        Stop comparing
      </button>
      {earlier && view.liningUp && (
        <LineUpDialog run={run} extent={extent} earlier={earlier} series={series} slideMs={view.slideMs} />
      )}
    </div>
  );
}
