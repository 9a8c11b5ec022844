import { useCallback, type ReactNode } from 'react';
import { firstAtOrAfter } from '../../src-shared/run/readings';
import { convert, type TemperatureUnit } from '../../src-shared/thermocouples/temperature-units';
import { formatValue } from '../format';
import { endOf } from './event-kinds';
import { LineKey } from './LineKey';
import { lengthOf, shareOf } from './navigation';
import type { Pane, PaneAxis } from './panes';
import { offsetText, readingText } from './reading-text';
import { requestReadings, type Line } from './requests';
import type { ChartScene } from './scene';
import type { Series } from './series';
import { useLatest } from '../query';

const MOST_ROWS = 10;
/** How many pixels to either side count as under the pointer. */
const REACH = 3;

interface HoverReadoutProps {
  scene: ChartScene;
  series: Series[];
  unit: TemperatureUnit;
  pointer: { x: number; y: number };
  time: number;
}

function heightOf(value: number, { min, max }: PaneAxis, { top, height }: Pane): number {
  return top + (height * (max - value)) / (max - min);
}

function drawnRange({ trace }: Line, from: number, to: number): { min: number; max: number } {
  const [start, end] = [firstAtOrAfter(trace.times, from), firstAtOrAfter(trace.times, to)];
  return { min: Math.min(...trace.min.subarray(start, end)), max: Math.max(...trace.max.subarray(start, end)) };
}

/** The stored readings at the pointer's time: of every channel, or of those nearest to the pointer. */
export function HoverReadout({ scene, series, unit, pointer, time }: HoverReadoutProps): ReactNode {
  const { answer } = useLatest(
    useCallback(async () => ({ time, readings: await requestReadings(series, time) }), [series, time]),
  );
  if (!answer) return null;
  const { box, frame, scale, panes } = scene;
  const placed = panes.flatMap((pane) => pane.axes.flatMap((axis) => axis.lines.map((line) => ({ pane, axis, line }))));
  const rows = placed.map(({ pane, axis, line }) => {
    const y = (value: number): number => heightOf(convert(value, line.series.conversion), axis, pane);
    const reading = answer.readings.get(line.series.id);
    const at = reading && Number.isFinite(reading.value) ? y(reading.value) : null;
    const reachMs = Math.max((REACH * lengthOf(frame.range)) / box.width, line.trace.columnMs);
    const drawn = drawnRange(line, answer.time - reachMs, answer.time + reachMs);
    const fromDrawn =
      drawn.min > drawn.max ? box.height : Math.max(0, y(drawn.max) - pointer.y, pointer.y - y(drawn.min));
    const fromReading = at === null ? box.height : Math.abs(at - pointer.y);
    const tall = y(drawn.min) - y(drawn.max) > REACH && line.trace.columnMs > line.series.intervalMs;
    return {
      ...line.series,
      reading,
      at,
      inPane:
        at !== null &&
        at >= pane.top &&
        at <= pane.top + pane.height &&
        reading!.time >= frame.range.from &&
        reading!.time <= frame.range.to,
      order: series.findIndex(({ id }) => id === line.series.id),
      drawn: tall && !line.rough && drawn,
      distance: Math.min(fromDrawn, fromReading) + fromReading / 1000,
    };
  });
  const byDistance = rows.toSorted((a, b) => a.distance - b.distance);
  const [nearest] = byDistance;
  const listed = new Set(byDistance.slice(0, MOST_ROWS));
  const shown = rows.filter((row) => listed.has(row)).sort((a, b) => a.order - b.order);
  const heading = nearest?.reading?.time ?? answer.time;
  const xAt = (moment: number): number => shareOf(moment, frame.range) * box.width;
  const paused = scene.events.some((event) => event.kind === 'pause' && event.time < heading && heading < endOf(event));
  const limits = scene.limits.filter(({ axis: key, value }) =>
    panes.some((pane) =>
      pane.axes.some((axis) => axis.key === key && Math.abs(heightOf(value, axis, pane) - pointer.y) <= 2 * REACH),
    ),
  );

  return (
    <div className="hover">
      {shown.map(
        ({ id, color, reading, at, inPane }) =>
          inPane && (
            <div key={id} className="hover-dot" style={{ left: xAt(reading!.time), top: at!, background: color }} />
          ),
      )}
      <div
        className="chart-tip panel numeric"
        role="tooltip"
        style={pointer.x < box.width / 2 ? { left: pointer.x + 16 } : { right: box.width - pointer.x + 16 }}
      >
        <strong>
          {scale.text(heading, true)}
          {paused && ' · Paused'}
        </strong>
        {shown.map((row) => (
          <div key={row.id} className={row === nearest ? 'row nearest' : 'row'}>
            <LineKey series={row} />
            <span className="ellipsis spacer">{row.name}</span>
            <small className="muted">{offsetText(row.reading, heading)}</small>
            {readingText(row.reading, row, unit)} {row.at !== null && row.conversion.unit}
          </div>
        ))}
        {nearest?.drawn && (
          <small className="muted">
            {nearest.name} near here: {formatValue(nearest.drawn.min, nearest.channel, unit)} to{' '}
            {formatValue(nearest.drawn.max, nearest.channel, unit)} {nearest.conversion.unit}
          </small>
        )}
        {limits.map(({ label }, index) => (
          <small key={index}>{label}</small>
        ))}
        {rows.length > shown.length && (
          <small className="muted">
            The {shown.length} nearest of {rows.length} channels
          </small>
        )}
        <small className="muted chart-tip-help">Drag or scroll to zoom · Shift+drag to pan</small>
      </div>
    </div>
  );
}
