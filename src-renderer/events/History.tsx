import './events.css';
import { useMemo, useState, type ReactNode } from 'react';
import { LIVE } from '../../src-shared/ipc/names';
import { ZoneOffsets } from '../../src-shared/time/time-zone';
import { Callout } from '../controls/Callout';
import { Pager, ROWS_PER_PAGE } from '../controls/Pager';
import { useRequest } from '../query';
import type { RunProps } from '../run/use-run';
import { useIsRecording } from '../stores/live';
import { Fingerprint } from './Fingerprint';

/** Every change to a run, during it or afterwards, and the proof that its readings are as they were. */
export function History({ run, info }: RunProps): ReactNode {
  const hasFile = useIsRecording() || run !== LIVE;
  const [skip, setSkip] = useState(0);
  const { answer: page, failure } = useRequest(
    'history.page',
    { run, skip, count: ROWS_PER_PAGE },
    { keepsLast: true },
  );
  const zone = useMemo(() => new ZoneOffsets(info.timeZone), [info.timeZone]);
  const value = (text: string | null): ReactNode => text ?? <span className="muted">none</span>;
  return (
    <section className="list-page panel stack" aria-label="History" tabIndex={0}>
      {run !== LIVE && <Fingerprint run={run} />}
      <h3>Changes</h3>
      {failure && <Callout level="error">{failure}</Callout>}
      {page?.total === 0 && (
        <p className="muted">
          {hasFile
            ? 'Nothing has been changed in this run.'
            : 'Once you press Record, every change to the run is listed here.'}
        </p>
      )}
      {page && page.total > 0 && (
        <table className="list changes">
          <thead>
            <tr>
              {['When', 'User', 'What', 'Before', 'After', 'Reason'].map((heading) => (
                <th key={heading}>{heading}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {page.entries.map(({ id, time, user, subject, before, after, reason }) => (
              <tr key={id}>
                <td className="numeric">{zone.local(time)}</td>
                <td>{user}</td>
                <td>{subject}</td>
                <td>{value(before)}</td>
                <td>{value(after)}</td>
                <td>{reason}</td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
      <Pager skip={skip} total={page?.total ?? 0} onChange={setSkip} />
    </section>
  );
}
