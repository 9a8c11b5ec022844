import { useEventsIn } from '../run/use-events';
import './chart.css';
import { useCallback, useEffect, useEffectEvent, useMemo, useRef, useState, type ReactNode } from 'react';
import { LIVE } from '../../src-shared/ipc/names';
import { staleAfterMs } from '../../src-shared/run/live';
import type { RunEvent } from '../../src-shared/run/model';
import { fileName } from '../format';
import type { RunProps } from '../run/use-run';
import { changeView, useView } from '../stores/view';
import { AxesDialog } from './AxesDialog';
import { useChartView } from './chart-view';
import { CompareBar, CompareButton } from './Compare';
import { CursorPanel } from './CursorPanel';
import { Cursors } from './cursors';
import { Legend } from './Legend';
import { MarkButtons } from './MarkButtons';
import { centredOn, lengthOf, rangeOf } from './navigation';
import { Navigator } from './navigator';
import { Overview } from './Overview';
import { PictureButtons } from './PictureButtons';
import { plotBox } from './plot';
import { CHART_HELP, PlotArea } from './PlotArea';
import { PlotCanvas } from './PlotCanvas';
import { frameOf } from './requests';
import { chartScene } from './scene';
import { useTimeScale } from './time-scale';
import { useChartRun } from './use-chart-run';
import { useExtent } from './use-extent';
import { useLatest } from './use-latest';
import { useLimits } from './use-limits';
import { useSize } from './use-size';
import { ViewControls } from './ViewControls';

/** A revealed time is shown among at most this many scans. */
const REVEAL_SCANS = 600;

export function Chart({ run, info, events: allEvents, thinned, whole }: RunProps): ReactNode {
  const extent = useExtent(run, info);
  const view = useChartView(run);
  const plot = useRef<HTMLDivElement>(null);
  const size = useSize(plot);
  const [highlight, setHighlight] = useState<string | null>(null);
  const [editingAxes, setEditingAxes] = useState(false);

  const { all, bounds, earlierProblem } = useChartRun(run, info, extent, view.earlier);
  const ownHidden = useView(run, (shared) => shared.hidden);
  const hidden = useMemo(() => [...ownHidden, ...view.earlierHidden], [ownHidden, view.earlierHidden]);
  const shown = useMemo(() => all.filter(({ id }) => !hidden.includes(id)), [all, hidden]);
  const limits = useLimits(run, shown);
  const scale = useTimeScale(info, extent.zero, view.elapsed || (extent.empty && run !== LIVE));
  const navigator = new Navigator(run, bounds);
  const cursors = new Cursors(run, shown, bounds.whole);

  const range = rangeOf(view, bounds);
  const { from, to } = range;
  const events = useEventsIn({ run, events: allEvents, thinned }, range);
  // A view of the past stops being asked for again once its last scans must have arrived.
  const end = Math.min(bounds.end, to + Math.max(...info.streams.map(staleAfterMs)));
  const { answer: loaded, failure } = useLatest(
    useCallback(() => {
      if (size.width === 0) return null;
      const frame = frameOf(shown, { from, to }, plotBox(size, []).width, whole);
      return frame instanceof Promise ? frame.then((read) => ({ frame: read, end })) : { frame, end };
    }, [shown, from, to, size, end, whole]),
  );
  const { axes, cursors: cursorTimes } = view;
  const scene = useMemo(
    () => loaded && chartScene({ ...loaded, size, scale, events, limits, axes, cursors: cursorTimes, highlight }),
    [loaded, size, scale, events, limits, axes, cursorTimes, highlight],
  );

  const reveal = useView(run, (shared) => shared.reveal);
  const bringIntoView = useEffectEvent((time: number) => {
    const length = Math.min(lengthOf(range), REVEAL_SCANS * bounds.intervalMs);
    navigator.select(centredOn({ from: 0, to: length }, time));
    changeView(run, { reveal: null });
  });
  useEffect(() => {
    if (reveal !== null) bringIntoView(reveal);
  }, [reveal]);

  const subjectOf = ({ channel, stream }: RunEvent): string | undefined =>
    all.find((series) => !series.earlier && channel && [series.id, series.channel.replaces].includes(channel))?.name ??
    (info.streams.filter(({ device }) => device).length > 1 ? stream : undefined);

  function emptyText(): string | null {
    if (failure) return failure;
    if (shown.length === 0) return 'No channel is shown. Tick one below.';
    if (!scene || scene.frame.lines.some(({ trace }) => trace.times.length > 0)) return null;
    if (extent.empty) return run === LIVE ? 'Waiting for the first reading…' : 'This run has no readings.';
    return 'No readings in this stretch. Zoom out to find them.';
  }
  const empty = emptyText();
  const fixed = Object.values(axes).some(({ min, max }) => min !== null || max !== null);
  const caption = scene && {
    subtitle: [
      `${scale.name}: ${scale.text(scene.frame.range.from)} to ${scale.text(scene.frame.range.to)}`,
      ...(view.earlier ? [`Earlier run: ${fileName(view.earlier)}`] : []),
    ].join(' · '),
    legend: shown,
  };

  return (
    <section className="chart panel" aria-label="Chart">
      <div className="chart-tools row wrap">
        <ViewControls run={run} view={view} navigator={navigator} />
        <span className="spacer" />
        <button className="quiet" aria-pressed={cursorTimes !== null} onClick={() => cursors.toggle(range)}>
          Cursors
        </button>
        <button
          className="quiet"
          title="Clock or elapsed time; automatic or fixed axes"
          onClick={() => setEditingAxes(true)}
        >
          {fixed ? 'Axes (fixed)…' : 'Axes…'}
        </button>
        <CompareButton run={run} />
        <PictureButtons run={run} info={info} plot={plot} caption={caption} />
      </div>
      {view.earlier && <CompareBar run={run} earlier={view.earlier} problem={earlierProblem} />}
      <div className="chart-body">
        <div className="chart-main">
          <div ref={plot} className="plot">
            {scene && (
              <>
                <PlotCanvas scene={scene} />
                <PlotArea
                  scene={scene}
                  series={shown}
                  scale={scale}
                  unit={info.temperatureUnit}
                  navigator={navigator}
                  cursors={cursors}
                  cursorTimes={cursorTimes}
                />
                <MarkButtons marks={scene.marks} scale={scale} navigator={navigator} subjectOf={subjectOf} />
              </>
            )}
            {empty && (
              <p className="plot-message" role="status">
                {empty}
              </p>
            )}
          </div>
          <Overview
            series={scene && shown}
            events={allEvents}
            picture={whole}
            view={scene?.frame.range ?? range}
            navigator={navigator}
          />
          <div className="chart-help row muted">
            <span className="ellipsis spacer" title={CHART_HELP}>
              {CHART_HELP}
            </span>
            {scale.name}
          </div>
        </div>
        {cursorTimes && (
          <CursorPanel
            run={run}
            cursors={cursorTimes}
            slopePer={view.slopePer}
            series={shown}
            scale={scale}
            unit={info.temperatureUnit}
          />
        )}
      </div>
      <Legend run={run} all={all} hidden={hidden} onHighlight={setHighlight} />
      {editingAxes && (
        <AxesDialog
          run={run}
          view={view}
          units={[...new Set(all.map(({ conversion }) => conversion.unit))]}
          dated={info.dated}
          onClose={() => setEditingAxes(false)}
        />
      )}
    </section>
  );
}
