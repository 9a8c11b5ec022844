import './health.css';
import { useEffect, useMemo, useState, type ReactNode } from 'react';
import { DAY, formatDuration, formatElapsed, SECOND } from '../../src-shared/time/duration';
import type { GapTotals } from '../../src-shared/run/health';
import { LIVE } from '../../src-shared/ipc/names';
import { elapsedZero, type RunEvent } from '../../src-shared/run/model';
import { ZoneOffsets } from '../../src-shared/time/time-zone';
import { request } from '../bridge';
import { Callout } from '../controls/Callout';
import type { RunProps } from '../run/use-run';
import { useLive } from '../stores/live';
import { changeView } from '../stores/view';

const KINDS: Record<string, string> = {
  gap: 'Gap',
  'over-range': 'Over-range',
  'clock-step': 'Clock change',
  pause: 'Pause',
  stop: 'End',
  moved: 'File moved',
  'continued-in': 'Next file',
  'continued-from': 'Earlier file',
};
const ROWS_PER_PAGE = 200;

/** How complete a run is: its scans, and each gap with its cause and length. */
export function Health({ run, info, events }: RunProps): ReactNode {
  const recording = useLive((live) => (run === LIVE ? live.status.recording : null));
  const end = useLive((live) => (run === LIVE ? live.status.now : (info.last ?? 0)));
  const [scans, setScans] = useState<Record<string, number> | null>(null);
  const recorded = recording?.scans;
  useEffect(() => void request('health.scans', run).then(setScans), [run, recorded]);
  const [gaps, setGaps] = useState<Record<string, GapTotals> | null>(null);
  // A gap that has not ended grows, so it is asked for again every second.
  const until = events.some((event) => event.kind === 'gap' && event.end === null) ? end - (end % SECOND) : 0;
  useEffect(() => void request('health.gaps', { run, until }).then(setGaps), [run, events, until]);
  const [skip, setSkip] = useState(0);
  const [page, setPage] = useState<{ events: RunEvent[]; total: number } | null>(null);
  useEffect(
    () =>
      void request('health.incidents', { run, kinds: Object.keys(KINDS), skip, count: ROWS_PER_PAGE }).then(setPage),
    [run, events, skip],
  );
  const zone = useMemo(() => new ZoneOffsets(info.timeZone), [info.timeZone]);

  const lengthOf = (event: RunEvent): number => Math.max(0, (event.end ?? end) - event.time);
  const units = info.streams.filter((stream) => !stream.derived);
  const room = recording && !recording.writeProblem ? recording.spaceLeftMs : null;

  return (
    <section className="health panel stack" aria-label="Health" tabIndex={0}>
      {run === LIVE && !recording && (
        <Callout level="info">Nothing is being recorded. This is the last hour of monitoring.</Callout>
      )}
      {run !== LIVE && !info.finished && (
        <Callout level="warning">
          This run was not stopped: it was interrupted, or another program is still recording it.
        </Callout>
      )}
      <table className="list numeric">
        <thead>
          <tr>
            <th>Unit</th>
            <th>Scans recorded</th>
            <th>Gaps</th>
            <th>Time in gaps</th>
            <th>Reconnections</th>
          </tr>
        </thead>
        <tbody>
          {units.map(({ key, device, channels }) => {
            const own = gaps?.[key];
            return (
              <tr key={key}>
                <th scope="row">
                  {device || channels[0]?.input !== undefined ? key : channels.map(({ name }) => name).join(', ')}
                </th>
                <td>{scans?.[key]?.toLocaleString('en-US') ?? '–'}</td>
                <td>{gaps ? (own?.count ?? 0) : '–'}</td>
                <td>{own ? formatDuration(own.totalMs) : '–'}</td>
                <td>{gaps ? (own?.reconnections ?? 0) : '–'}</td>
              </tr>
            );
          })}
        </tbody>
      </table>
      {room !== null && (
        <p>
          The disk has room for {room > 365 * DAY ? 'more than a year' : `about ${formatDuration(room)}`} of recording.
        </p>
      )}
      <h3>Gaps and other incidents</h3>
      {!page ? null : page.total === 0 ? (
        <p className="muted">None {run === LIVE ? 'so far' : 'were recorded'}.</p>
      ) : (
        <table className="list incidents">
          <thead>
            <tr>
              <th>When</th>
              <th>What</th>
              <th>Length</th>
              {units.length > 1 && <th>Unit</th>}
              <th>Cause</th>
            </tr>
          </thead>
          <tbody>
            {page.events.map((event) => (
              <tr key={event.id}>
                <td>
                  <button
                    className="quiet numeric"
                    title="Show in the chart"
                    onClick={() => changeView(run, { page: 'chart', reveal: event.time })}
                  >
                    {info.dated ? zone.local(event.time) : formatElapsed(event.time - elapsedZero(info))}
                  </button>
                </td>
                <td>{KINDS[event.kind]}</td>
                <td className="numeric">
                  {event.end === undefined
                    ? ''
                    : event.end !== null
                      ? formatDuration(lengthOf(event))
                      : run === LIVE
                        ? `${formatDuration(lengthOf(event))} so far`
                        : 'to the end'}
                </td>
                {units.length > 1 && <td>{event.stream}</td>}
                <td>{event.message}</td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
      {page && page.total > ROWS_PER_PAGE && (
        <div className="row">
          <button disabled={skip === 0} onClick={() => setSkip(skip - ROWS_PER_PAGE)}>
            Newer
          </button>
          <button disabled={skip + ROWS_PER_PAGE >= page.total} onClick={() => setSkip(skip + ROWS_PER_PAGE)}>
            Older
          </button>
          <span className="muted numeric">
            {skip + 1} to {skip + page.events.length} of {page.total.toLocaleString('en-US')}
          </span>
        </div>
      )}
    </section>
  );
}
