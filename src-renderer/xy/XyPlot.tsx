import './xy.css';
import { useMemo, useRef, useState, type ReactNode } from 'react';
import { LIVE } from '../../src-shared/ipc/names';
import { plural } from '../../src-shared/basics/numbers';
import { changeChart, useChartView } from '../chart/chart-view';
import { usePalette } from '../chart/palette';
import { PictureButtons } from '../chart/PictureButtons';
import { seriesOf, type Series } from '../chart/series';
import { useTimeScale } from '../chart/time-scale';
import { useExtent } from '../chart/use-extent';
import { usePlot } from '../chart/use-plot';
import { useSize } from '../chart/use-size';
import { formatValue } from '../format';
import type { RunProps } from '../run/use-run';
import { useView } from '../stores/view';
import { usePairs } from './use-pairs';
import { TIME_COLORS, xyOptions, xyScene } from './xy-options';

export function XyPlot(props: RunProps): ReactNode {
  const { run, info } = props;
  const all = useMemo(() => seriesOf(run, info), [run, info]);
  if (all.length > 1) return <PairPlot {...props} all={all} />;
  return (
    <div className="empty-state stack panel">
      <p>An XY plot needs two channels, and this run has one. Use the chart to see it against time.</p>
    </div>
  );
}

function PairPlot({ run, info, all }: RunProps & { all: Series[] }): ReactNode {
  const { xy, elapsed } = useChartView(run);
  const selection = useView(run, (view) => view.selection);
  const extent = useExtent(run, info);
  const scale = useTimeScale(info, extent.zero, elapsed);
  const plot = useRef<HTMLDivElement>(null);
  const size = useSize(plot);
  const palette = usePalette();
  const [pointed, setPointed] = useState<number | null>(null);

  // The cold junction is seldom what is wanted.
  const probes = all.toSorted((a, b) => Number(a.channel.input === 0) - Number(b.channel.input === 0));
  const across = all.find(({ id }) => id === xy.x) ?? probes[0]!;
  const up = all.find(({ id }) => id === xy.y) ?? probes.find((series) => series !== across)!;
  const from = selection?.from ?? (extent.empty ? Infinity : (info.first ?? extent.zero));
  const to = selection?.to ?? (run === LIVE ? Infinity : extent.to);
  const { pairs, progress, failure } = usePairs({ run, x: across.id, y: up.id, from, to });
  const scene = useMemo(
    () => (size.width > 0 ? { ...xyScene(size, pairs, across, up), palette, onPoint: setPointed } : null),
    [size, pairs, across, up, palette],
  );
  const host = usePlot(scene, palette.surface, xyOptions);

  const pointing = pointed !== null && pointed < pairs.times.length;
  const read = pointing ? pointed : pairs.times.length - 1;
  const valueText = (series: Series, values: Float64Array): string =>
    `${series.name} ${formatValue(values[read]!, series.channel, info.temperatureUnit)} ${series.conversion.unit}`;
  const [start, end] =
    read < 0 ? [] : [Math.max(from, extent.from), pairs.times.at(-1)!].map((time) => scale.text(time));
  const summary = `${plural(pairs.count, 'pair')} of readings, ${selection ? 'selected on the chart' : 'the whole run'}`;

  const picker = (axis: 'x' | 'y', chosen: Series): ReactNode => (
    <label className="row">
      {axis.toUpperCase()}
      <select
        aria-label={`${axis.toUpperCase()} channel`}
        value={chosen.id}
        onChange={({ target }) => changeChart(run, { xy: { x: across.id, y: up.id, [axis]: target.value } })}
      >
        {all.map(({ id, name }) => (
          <option key={id} value={id}>
            {name}
          </option>
        ))}
      </select>
    </label>
  );

  return (
    <section className="chart xy panel" aria-label="XY plot">
      <div className="chart-tools row wrap">
        {picker('x', across)}
        {picker('y', up)}
        <button className="quiet" onClick={() => changeChart(run, { xy: { x: up.id, y: across.id } })}>
          Swap
        </button>
        {selection && (
          <button className="quiet" onClick={() => changeChart(run, { zoom: null, cursors: null })}>
            Use the whole run
          </button>
        )}
        <span className="spacer" />
        <PictureButtons
          run={run}
          info={info}
          plot={plot}
          caption={
            read >= 0 && progress === 1 ? { subtitle: `From ${start} (blue) to ${end} (red)`, legend: [] } : null
          }
        />
      </div>
      <div ref={plot} className="plot">
        <div ref={host} />
        {(failure || (progress === 1 && read < 0)) && (
          <p className="plot-message" role="status">
            {failure ??
              'These two channels have no readings at the same time here. Choose others, or a longer stretch.'}
          </p>
        )}
      </div>
      {read >= 0 && (
        <div className="row wrap numeric xy-foot">
          <span className="spacer">
            {pointing ? 'At' : 'Last (ringed), at'} {scale.text(pairs.times[read]!, true)}:{' '}
            <strong>{valueText(across, pairs.x)}</strong>, <strong>{valueText(up, pairs.y)}</strong>
          </span>
          <span className="row muted">
            {progress < 1 ? (
              <>
                <em>Rough: only a sample so far</em>
                <progress aria-label="Reading the run" value={progress} />
              </>
            ) : (
              summary
            )}{' '}
            · first
            <span className="xy-ramp" style={{ backgroundImage: `linear-gradient(to right, ${TIME_COLORS.join()})` }} />
            last
          </span>
        </div>
      )}
    </section>
  );
}
