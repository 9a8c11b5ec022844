import type { ReactNode } from 'react';
import { formatDuration } from '../../src-shared/time/duration';
import { changeChart, type ChartView } from './chart-view';
import { lengthOf, SPANS } from './navigation';
import type { Navigator } from './navigator';

/** The choice of span, the zoom buttons, and the ways back. */
export function ViewControls({
  run,
  view,
  navigator,
}: {
  run: string;
  view: ChartView;
  navigator: Navigator;
}): ReactNode {
  const { live, whole, end } = navigator.bounds;
  const span = view.span;
  const offered = SPANS.filter((ms) => live || ms < lengthOf(whole));
  const spans = [...new Set(span === 'whole' ? offered : [...offered, span])].sort((a, b) => a - b);

  function choose(value: string): void {
    if (value === 'whole') navigator.showWhole();
    else if (live) changeChart(run, { span: Number(value), zoom: null });
    else navigator.select({ from: end - Number(value), to: end });
  }

  return (
    <>
      <select aria-label="Show" value={view.zoom ? 'zoom' : span} onChange={({ target }) => choose(target.value)}>
        {view.zoom && <option value="zoom">Zoomed: {formatDuration(lengthOf(view.zoom))}</option>}
        {spans.map((ms) => (
          <option key={ms} value={ms}>
            Last {formatDuration(ms)}
          </option>
        ))}
        <option value="whole">Whole run</option>
      </select>
      <button className="quiet zoom" aria-label="Zoom out" title="Zoom out (−)" onClick={() => navigator.zoom(2)}>
        −
      </button>
      <button className="quiet zoom" aria-label="Zoom in" title="Zoom in (+)" onClick={() => navigator.zoom(0.5)}>
        +
      </button>
      {view.zoom && (
        <button className="quiet" title="Home" onClick={() => navigator.showWhole()}>
          Whole run
        </button>
      )}
      {view.zoom && live && (
        <button className="primary" title="End" onClick={() => navigator.showEnd()}>
          Back to live
        </button>
      )}
    </>
  );
}
