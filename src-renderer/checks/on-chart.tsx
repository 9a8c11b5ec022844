// One check on the strip chart: its levels, its band, and the stretch that its figure comes from.
import { X } from 'lucide-react';
import './checks.css';
import { useEffect, useEffectEvent, useMemo, type CSSProperties, type ReactNode } from 'react';
import { clamp } from '../../src-shared/basics/numbers';
import { bandLines } from '../../src-shared/checks/band';
import { findingOf, type CheckResult } from '../../src-shared/checks/results';
import { LIVE } from '../../src-shared/ipc/names';
import type { TimeRange } from '../../src-shared/run/readings';
import { convert } from '../../src-shared/thermocouples/temperature-units';
import { lengthOf, shareOf } from '../chart/navigation';
import type { Navigator } from '../chart/navigator';
import { axisOf } from '../chart/places';
import type { ChartScene } from '../chart/scene';
import type { Series } from '../chart/series';
import type { Limit } from '../chart/value-axes';
import { clearChart, showChecks, useCharted, useCheckResults } from './use-checks';
import { VerdictBadge } from './VerdictBadge';

/** A single scan is shown among this many. */
const SCANS_AROUND = 300;

function useChartedResult(run: string): CheckResult | undefined {
  const index = useCharted((charted) => charted[run]?.index);
  const { answer } = useCheckResults(run);
  return index === undefined ? undefined : answer?.checks[index];
}

function seriesFor({ band, reads }: CheckResult, shown: Series[]): Series | undefined {
  return shown.find(({ id }) => id === band?.channel) ?? shown.find(({ channel }) => reads.includes(channel.name));
}

export function useCheckLimits(run: string, shown: Series[]): Limit[] {
  const result = useChartedResult(run);
  return useMemo(() => {
    const series = result && seriesFor(result, shown);
    if (!series) return [];
    return bandLines(result, series.conversion).map((line) => ({ ...line, axis: axisOf(series), severity: 'warning' }));
  }, [result, shown]);
}

/** Says which check is on the chart, and takes the chart to it. */
export function CheckBar({ run, navigator }: { run: string; navigator: Navigator }): ReactNode {
  const result = useChartedResult(run);
  const isDue = useCharted((charted) => charted[run]?.reached === false) && result !== undefined;
  const goThere = useEffectEvent(() => {
    const { stretch } = result!;
    useCharted.setState((charted) => ({ [run]: { index: charted[run]!.index, reached: true } }));
    if (!stretch) return;
    const room = lengthOf(stretch) / 4 || (SCANS_AROUND * navigator.bounds.intervalMs) / 2;
    const margin = Math.max(room, 15 * navigator.bounds.intervalMs);
    navigator.moveTo({ from: stretch.from - margin, to: stretch.to + margin });
  });
  useEffect(() => {
    if (isDue) goThere();
  }, [isDue]);
  if (!result) return null;
  const text = `${findingOf(result)} ${(!result.isWaiting && result.reason) || ''}`;
  return (
    <div className="check-bar row" role="group" aria-label="Check on the chart">
      <VerdictBadge verdict={result.verdict} pending={run === LIVE && result} />
      <span className="spacer ellipsis" title={text}>
        <strong>{result.name}.</strong> {text}
      </span>
      <button className="quiet" onClick={() => showChecks(run)}>
        Back to the checks
      </button>
      <button className="quiet" aria-label="Take the check off the chart" onClick={() => clearChart(run)}>
        <X aria-hidden />
      </button>
    </div>
  );
}

/** It lies over the plot, and lets the pointer through. */
export function CheckShading({ run, scene, shown }: { run: string; scene: ChartScene; shown: Series[] }): ReactNode {
  const result = useChartedResult(run);
  if (!result) return null;
  const { box, frame, panes } = scene;
  const x = (time: number): number => box.left + clamp(shareOf(time, frame.range), 0, 1) * box.width;
  const across = ({ from, to }: TimeRange): CSSProperties => ({ left: x(from), width: x(to) - x(from) });
  const inView = (range: TimeRange): boolean => range.from <= frame.range.to && range.to >= frame.range.from;
  const { band, stretch } = result;
  const series = seriesFor(result, shown);
  const pane = series && panes.find(({ axes }) => axes.some(({ key }) => key === axisOf(series)));
  const y = (stored: number): number => {
    const { min, max } = pane!.axes.find(({ key }) => key === axisOf(series!))!;
    return box.top + pane!.top + clamp((max - convert(stored, series!.conversion)) / (max - min), 0, 1) * pane!.height;
  };
  return (
    <>
      {pane && band && band.low !== null && band.high !== null && (
        <div
          className="check-band"
          style={{ ...across(band), top: y(band.high), height: y(band.low) - y(band.high) }}
        />
      )}
      {stretch && inView(stretch) && (
        <div className="check-stretch" style={{ ...across(stretch), top: box.top, height: box.height }} />
      )}
    </>
  );
}
