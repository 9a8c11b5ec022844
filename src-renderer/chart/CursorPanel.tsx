import { useCallback, type ReactNode } from 'react';
import { DURATION_UNITS, MINUTE } from '../../src-shared/time/duration';
import { formatFixed } from '../../src-shared/basics/numbers';
import { formatElapsedExactly } from '../../src-shared/chart/ticks';
import type { Reading } from '../../src-shared/chart/traces';
import type { TemperatureUnit } from '../../src-shared/thermocouples/temperature-units';
import { formatValue } from '../format';
import { changeView } from '../stores/view';
import { changeChart, type ChartView } from './chart-view';
import { LineKey } from './LineKey';
import { offsetText, readingText } from './reading-text';
import { requestReadings } from './requests';
import { asDifference, type Series } from './series';
import type { TimeScale } from './time-scale';
import { useLatest } from '../query';

interface CursorPanelProps {
  run: string;
  cursors: [number, number];
  slopePer: ChartView['slopePer'];
  series: Series[];
  scale: TimeScale;
  unit: TemperatureUnit;
}

/** Three significant figures, so that a slow drift does not read as zero, but none finer than the readings bear. */
function formatSlope(rise: number, run: number): string {
  const slope = rise / run;
  if (!Number.isFinite(slope)) return '–';
  const finest = 3 + Math.ceil(Math.log10(Math.abs(run)));
  const decimals = Math.max(2, Math.min(finest, 2 - Math.floor(Math.log10(Math.abs(slope) || 1))));
  return formatFixed(slope, decimals).replace('-', '−');
}

function formatApart(ms: number): string {
  return ms < MINUTE ? `${ms / 1000} s` : formatElapsedExactly(ms).replace('.000', '');
}

/** Each channel's readings at the two cursors, with their difference and the slope between them. */
export function CursorPanel({ run, cursors, slopePer, series, scale, unit }: CursorPanelProps): ReactNode {
  const { answer, failure } = useLatest(
    useCallback(
      async () => ({
        times: cursors,
        readings: await Promise.all(cursors.map((time) => requestReadings(series, time))),
      }),
      [cursors, series],
    ),
  );
  const times = answer?.times ?? cursors;

  function cell(own: Series, reading: Reading | undefined, index: number): ReactNode {
    return (
      <td title={reading && scale.text(reading.time, true)}>
        {readingText(reading, own, unit)}
        <small className="muted">{offsetText(reading, times[index]!)}</small>
      </td>
    );
  }

  function row(own: Series): ReactNode {
    const [a, b] = answer!.readings.map((readings) => readings.get(own.id));
    const rise = a && b ? b.value - a.value : NaN;
    const apart = a && b ? (b.time - a.time) / DURATION_UNITS[slopePer] : NaN;
    return (
      <tr key={own.id}>
        <th scope="row">
          <span className="row">
            <LineKey series={own} />
            <span className="cursor-name">
              {own.name} <span className="muted">{own.conversion.unit}</span>
            </span>
          </span>
        </th>
        {cell(own, a, 0)}
        {cell(own, b, 1)}
        <td>{formatValue(rise, asDifference(own.channel), unit)}</td>
        <td>{formatSlope(rise * own.conversion.scale, apart)}</td>
      </tr>
    );
  }

  return (
    <section className="cursor-panel numeric" aria-label="Cursor readings">
      <dl>
        <dt>A</dt>
        <dd>{scale.text(times[0], true)}</dd>
        <dt>B</dt>
        <dd>{scale.text(times[1], true)}</dd>
        <dt>B − A</dt>
        <dd>
          {times[1] < times[0] && '−'}
          {formatApart(Math.abs(times[1] - times[0]))}
        </dd>
      </dl>
      {failure && <p className="problem">{failure}</p>}
      <div className="cursor-table" tabIndex={0} role="group" aria-label="Readings at the cursors">
        <table className="list">
          <thead>
            <tr>
              <th>Channel</th>
              <th>A</th>
              <th>B</th>
              <th>B − A</th>
              <th>per {slopePer}</th>
            </tr>
          </thead>
          <tbody>{answer && series.map(row)}</tbody>
        </table>
      </div>
      <div className="row">
        <select
          aria-label="Slope"
          value={slopePer}
          onChange={({ target }) => changeChart(run, { slopePer: target.value as ChartView['slopePer'] })}
        >
          <option value="s">Slope per second</option>
          <option value="min">Slope per minute</option>
          <option value="h">Slope per hour</option>
        </select>
        <span className="spacer" />
        <button className="quiet" onClick={() => changeView(run, { page: 'statistics' })}>
          Statistics A to B
        </button>
      </div>
    </section>
  );
}
