import './chart.css';
import { Axis3d, MoveHorizontal } from 'lucide-react';
import { useEffect, useEffectEvent, useMemo, useRef, useState, type ReactNode } from 'react';
import { LIVE } from '../../src-shared/ipc/names';
import type { RunEvent } from '../../src-shared/run/model';
import { CheckBar, CheckShading } from '../checks/on-chart';
import { ToolButton } from '../controls/ToolButton';
import { fileName } from '../format';
import { PageTools } from '../run/PageTools';
import { useEventsIn } from '../run/use-events';
import type { RunProps } from '../run/use-run';
import { changeView, isOnChart, useHighlight, useView } from '../stores/view';
import { AxesDialog } from './AxesDialog';
import { useChartView } from './chart-view';
import { CompareBar } from './compare/CompareBar';
import { CompareButton } from './compare/CompareButton';
import { slideText } from './compare/slide';
import { CursorPanel } from './CursorPanel';
import { Cursors } from './cursors';
import { EarlierLegend } from './EarlierLegend';
import { endOf } from './event-kinds';
import { MarkButtons } from './MarkButtons';
import { centredOn, lengthOf, rangeOf } from './navigation';
import { Navigator } from './navigator';
import { Overview } from './Overview';
import { heightFor } from './panes';
import { PictureButtons } from './PictureButtons';
import { axisOf, paneOf } from './places';
import { PlotArea } from './PlotArea';
import { chartScene } from './scene';
import { differencesOf } from './series';
import { useTimeScale } from './time-scale';
import { useChartRun } from './use-chart-run';
import { useExtent } from './use-extent';
import { useFrame } from './use-frame';
import { useLimits } from './use-limits';
import { useSize } from './use-size';
import { ViewControls } from './ViewControls';

/** A revealed time is shown among at most this many scans. */
const REVEAL_SCANS = 600;
/** Differences take far more reading than lines do, so a live chart with them moves on less often. */
const DIFFERENCE_PAUSE_MS = 1000;
const NO_CHOICE = { hidden: [], junctions: [] };

const NO_PAIR = 'A difference needs a channel of each run. Tick both, or pair them below.';

export function Chart({ run, info, events: allEvents, thinned, whole }: RunProps): ReactNode {
  const view = useChartView(run);
  const extent = useExtent(run, info, view.earlier && view.difference ? DIFFERENCE_PAUSE_MS : 0);
  const plot = useRef<HTMLDivElement>(null);
  const size = useSize(plot);
  const highlight = useHighlight((state) => state.key);
  const [editingAxes, setEditingAxes] = useState(false);

  const { all, bounds, earlier, earlierProblem } = useChartRun(run, info, extent, view);
  const hidden = useView(run, (shared) => shared.hidden);
  const junctions = useView(run, (shared) => shared.junctions);
  // A channel takes its like in the earlier run along with it.
  const wanted = useMemo(
    () =>
      all.filter((series) =>
        isOnChart(
          series.earlier && !series.partner ? NO_CHOICE : { hidden, junctions },
          (series.partner ?? series).channel,
        ),
      ),
    [all, hidden, junctions],
  );
  const shown = useMemo(
    () => wanted.filter(({ id }) => !view.earlierHidden.includes(id)),
    [wanted, view.earlierHidden],
  );
  const drawn = useMemo(
    () => (view.difference ? [...shown, ...differencesOf(shown, info.temperatureUnit)] : shown),
    [shown, view.difference, info.temperatureUnit],
  );
  const limits = useLimits(run, shown);
  const scale = useTimeScale(info, extent.zero, view.elapsed || (extent.empty && run !== LIVE));
  const navigator = new Navigator(run, bounds);
  const cursors = new Cursors(run, shown, bounds.whole);

  const range = rangeOf(view, bounds);
  const { from, to } = range;
  const events = useEventsIn({ run, events: allEvents, thinned }, range);
  const { answer: loaded, failure } = useFrame({ info, whole }, drawn, range, bounds, size.width);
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
    if (shown.length === 0) return 'No channel is shown. Tick one in the channel list.';
    if (!scene || scene.frame.lines.some(({ trace }) => trace.times.length > 0)) return null;
    if (extent.empty) return run === LIVE ? 'Waiting for the first reading…' : 'This run has no readings.';
    if (events.some((event) => event.kind === 'pause' && event.time <= from && endOf(event) >= to))
      return 'Recording was paused here.';
    return 'No readings in this stretch. Zoom out to find them.';
  }
  const empty = emptyText();
  const fixed = drawn.some((series) => (axes[axisOf(series)]?.min ?? axes[axisOf(series)]?.max ?? null) !== null);
  const caption = scene && {
    subtitle: [
      `${scale.name}: ${scale.text(scene.frame.range.from)} to ${scale.text(scene.frame.range.to)}`,
      ...(view.earlier ? [`Earlier run: ${fileName(view.earlier)}, ${slideText(view.slideMs)}`] : []),
    ].join(' · '),
    legend: shown.map((series) =>
      series.placement === 'second' ? { ...series, name: `${series.name} (second axis)` } : series,
    ),
  };

  return (
    <section className="chart panel" aria-label="Chart">
      <PageTools>
        <ViewControls run={run} view={view} navigator={navigator} />
        <ToolButton
          icon={MoveHorizontal}
          label="Cursors"
          aria-pressed={cursorTimes !== null}
          onClick={() => cursors.toggle(range)}
        />
        <CompareButton run={run} />
        <ToolButton
          icon={Axis3d}
          label={fixed ? 'Axes (fixed)' : 'Axes'}
          title="Clock or elapsed time; automatic or fixed axes"
          iconOnly={!fixed}
          onClick={() => setEditingAxes(true)}
        />
        <PictureButtons run={run} info={info} plot={plot} caption={caption} />
      </PageTools>
      <CheckBar run={run} navigator={navigator} />
      {view.earlier && (
        <CompareBar
          run={run}
          info={info}
          extent={extent}
          view={view}
          earlier={earlier}
          series={all}
          problem={earlierProblem ?? (earlier && view.difference && drawn.length === shown.length ? NO_PAIR : null)}
          msPerPixel={lengthOf(range) / (scene?.box.width ?? 1)}
        />
      )}
      {earlier && <EarlierLegend run={run} series={wanted} view={view} />}
      <div className="chart-body" style={{ minHeight: heightFor(new Set(drawn.map(paneOf)).size || 1) }}>
        <div className="chart-main">
          <div ref={plot} className="plot">
            {scene && (
              <>
                <PlotArea
                  scene={scene}
                  series={drawn}
                  unit={info.temperatureUnit}
                  navigator={navigator}
                  cursors={cursors}
                />
                <CheckShading run={run} scene={scene} shown={shown} />
                <MarkButtons
                  marks={scene.marks}
                  plotLeft={scene.box.left}
                  scale={scale}
                  navigator={navigator}
                  subjectOf={subjectOf}
                />
              </>
            )}
            <span className="time-scale-name muted">{scale.name}</span>
            {view.zoom && run === LIVE && (
              <button className="primary back-to-live" title="End" onClick={() => navigator.showEnd()}>
                Back to live
              </button>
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
        </div>
        {cursorTimes && (
          <CursorPanel
            run={run}
            cursors={cursorTimes}
            slopePer={view.slopePer}
            series={drawn}
            scale={scale}
            unit={info.temperatureUnit}
          />
        )}
      </div>
      {editingAxes && (
        <AxesDialog run={run} view={view} series={drawn} dated={info.dated} onClose={() => setEditingAxes(false)} />
      )}
    </section>
  );
}
