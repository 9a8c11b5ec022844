import './chart.css';
import { useEffect, useMemo, useRef, useState, type ReactNode } from 'react';
import { DAY, formatDuration, HOUR, MINUTE } from '../../src-shared/duration';
import { LIVE } from '../../src-shared/ipc/names';
import { firstAtOrAfter } from '../../src-shared/readings';
import { shownChannels } from '../../src-shared/run';
import { ZoneOffsets } from '../../src-shared/time-zone';
import type { Trace } from '../../src-shared/traces';
import { conversionFor } from '../../src-shared/units';
import { request } from '../bridge';
import { Swatch } from '../controls/Swatch';
import { formatValue } from '../format';
import type { RunProps } from '../run/use-run';
import { useLive } from '../stores/live';
import { Plot } from './plot';

const SPANS = [MINUTE, 5 * MINUTE, 30 * MINUTE, HOUR, 8 * HOUR, DAY, 7 * DAY];

/** The reading nearest to a time, unless the time lies in a gap or beyond the ends. */
function valueAt({ times, mean, breaks }: Trace, time: number): number | null {
  const next = firstAtOrAfter(times, time);
  if (next === 0 || next === times.length || breaks[next]) return null;
  return mean[time - times[next - 1]! < times[next]! - time ? next - 1 : next]!;
}

export function Chart({ run, info }: RunProps): ReactNode {
  const element = useRef<HTMLDivElement>(null);
  const [plot, setPlot] = useState<Plot | null>(null);
  const [span, setSpan] = useState(run === LIVE ? MINUTE : 0);
  const [hidden, setHidden] = useState<string[]>([]);
  const [cursor, setCursor] = useState<number | null>(null);
  const [traces, setTraces] = useState<Trace[]>([]);
  const zone = useMemo(() => new ZoneOffsets(info.timeZone), [info.timeZone]);
  const channels = useMemo(() => shownChannels(info.streams), [info]);
  const visible = useMemo(() => channels.filter(({ key }) => !hidden.includes(key)), [channels, hidden]);
  const to = useLive((live) => (run === LIVE ? live.status.now : (info.last ?? 0)));
  const first = useLive((live) => (run === LIVE && live.status.recording?.first) || info.first);
  const from = Math.min(span ? to - span : (first ?? to - MINUTE), to - 1000);

  useEffect(() => {
    const units = [...new Set(visible.map((channel) => conversionFor(channel, info.temperatureUnit).unit))];
    const host = element.current!;
    const created = new Plot(host, units, zone, setCursor);
    const observer = new ResizeObserver(() => created.resize(host.clientWidth, host.clientHeight));
    observer.observe(host);
    setPlot(created);
    return () => {
      observer.disconnect();
      created.destroy();
    };
  }, [visible, info.temperatureUnit, zone]);

  useEffect(() => {
    let wanted = true;
    const width = Math.max(1, element.current!.clientWidth);
    void request('run.traces', { run, from, to, width, channels: visible.map(({ key }) => key) }).then((answer) => {
      if (!wanted) return;
      setTraces(answer);
      const lines = answer.map((trace) => {
        const channel = visible.find(({ key }) => key === trace.channel)!;
        return { trace, color: channel.color, conversion: conversionFor(channel, info.temperatureUnit) };
      });
      plot?.show({ from, to }, lines);
    });
    return () => void (wanted = false);
  }, [plot, run, from, to, visible, info.temperatureUnit]);

  return (
    <section className="chart panel" aria-label="Chart">
      <div className="row">
        <label className="row">
          Show
          <select value={span} onChange={({ target }) => setSpan(Number(target.value))}>
            {SPANS.map((ms) => (
              <option key={ms} value={ms}>
                Last {formatDuration(ms)}
              </option>
            ))}
            <option value={0}>Whole run</option>
          </select>
        </label>
        {info.simulated && run !== LIVE && <span className="badge">Simulated</span>}
        <span className="spacer" />
        <span className="muted numeric">{cursor !== null && zone.local(cursor)}</span>
      </div>
      <div ref={element} className="plot" />
      <div className="legend row wrap">
        {channels.map((channel) => {
          const trace = traces.find((each) => each.channel === channel.key);
          const isHidden = hidden.includes(channel.key);
          return (
            <label key={channel.key} className="row">
              <input
                type="checkbox"
                checked={!isHidden}
                onChange={() =>
                  setHidden(isHidden ? hidden.filter((key) => key !== channel.key) : [...hidden, channel.key])
                }
              />
              <Swatch color={channel.color} />
              {channel.name}
              <strong className="legend-value numeric">
                {trace && cursor !== null && formatValue(valueAt(trace, cursor), channel, info.temperatureUnit)}
              </strong>
            </label>
          );
        })}
      </div>
    </section>
  );
}
