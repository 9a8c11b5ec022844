import './events.css';
import { useEffect, useState, type ReactNode } from 'react';
import { LIVE } from '../../src-shared/ipc/names';
import type { EventKind, RunEvent } from '../../src-shared/run/model';
import { formatDuration, SECOND } from '../../src-shared/time/duration';
import { request } from '../bridge';
import { Callout } from '../controls/Callout';
import { Pager, ROWS_PER_PAGE } from '../controls/Pager';
import { useRequest } from '../query';
import { TimeLink } from '../run/TimeLink';
import type { RunProps } from '../run/use-run';
import { useRunTimes } from '../run/use-run-times';
import { useIsRecording, useLive } from '../stores/live';
import { useShell } from '../stores/shell';
import { Completeness } from './Completeness';
import { InShort } from './InShort';
import { KindCell } from './KindCell';

const FILTERS: [label: string, kinds?: EventKind[]][] = [
  ['Everything'],
  ['Alarms', ['alarm', 'alarm-action']],
  ['Gaps and pauses', ['gap', 'pause']],
  ['Probes', ['over-range', 'check-probe', 'broken-loop']],
  ['Notes', ['note']],
];

/** How complete a run is, and all that happened in it, newest first. */
export function Events({ run, info }: RunProps): ReactNode {
  const isRecording = useIsRecording();
  const end = useLive(({ status: { now } }) => (run === LIVE ? now - (now % SECOND) : (info.last ?? 0)));
  const times = useRunTimes(run, info);
  const [{ filter, skip }, setWanted] = useState({ filter: 0, skip: 0 });
  const { answer: page, failure } = useRequest(
    'health.incidents',
    { run, kinds: FILTERS[filter]![1], skip, count: ROWS_PER_PAGE },
    { keepsLast: true },
  );
  // Only on opening the page: trouble that comes while it is left open has not been looked at.
  useEffect(() => {
    if (useShell.getState().unseen.length > 0) void request('unseen.seen', run);
  }, [run]);

  const units = new Map(info.streams.filter(({ device }) => device).map(({ key, name }) => [key, name ?? key]));
  const detailsOf = ({ kind, stream, message }: RunEvent): string =>
    kind === 'gap' && units.size > 1 && stream ? `${units.get(stream) ?? stream}: ${message}` : message;
  function lengthOf({ time, end: until }: RunEvent): string {
    if (until === undefined) return '';
    const length = formatDuration(Math.max(0, (until ?? end) - time));
    return until !== null ? length : run === LIVE ? `${length} so far` : 'to the end';
  }

  function row(event: RunEvent): ReactNode {
    const { id, time } = event;
    return (
      <tr key={id}>
        <td>
          <TimeLink run={run} times={times} time={time} />
        </td>
        <KindCell event={event} />
        <td className="numeric">{lengthOf(event)}</td>
        <td>{detailsOf(event)}</td>
      </tr>
    );
  }

  return (
    <section className="list-page panel stack" aria-label="Events" tabIndex={0}>
      {run === LIVE && !isRecording && (
        <Callout level="info">Nothing is being recorded. This is the last hour of monitoring.</Callout>
      )}
      {run !== LIVE && !info.finished && (
        <Callout level="warning">
          This run was not stopped: it was interrupted, or another program is still recording it.
        </Callout>
      )}
      <InShort {...{ run, times, detailsOf }} />
      <Completeness run={run} info={info} until={end} />
      <div className="row">
        <h3 className="spacer">What happened</h3>
        <select
          aria-label="Show events"
          value={filter}
          onChange={({ target }) => setWanted({ filter: Number(target.value), skip: 0 })}
        >
          {FILTERS.map(([label], index) => (
            <option key={label} value={index}>
              {label}
            </option>
          ))}
        </select>
      </div>
      {failure && <Callout level="error">{failure}</Callout>}
      {page?.total === 0 && <p className="muted">Nothing{run === LIVE ? ' so far' : ''}.</p>}
      {page && page.total > 0 && (
        <table className="list incidents">
          <thead>
            <tr>
              <th>When</th>
              <th>What</th>
              <th>Length</th>
              <th>Details</th>
            </tr>
          </thead>
          <tbody>{page.events.map(row)}</tbody>
        </table>
      )}
      <Pager skip={skip} total={page?.total ?? 0} onChange={(next) => setWanted({ filter, skip: next })} />
    </section>
  );
}
