import type { ReactNode } from 'react';
import { howOften, needsSummary } from '../../src-shared/run/health';
import type { RunEvent } from '../../src-shared/run/model';
import { useRequest } from '../query';
import type { RunTimes } from '../run/run-times';
import { TimeLink } from '../run/TimeLink';
import { KindCell } from './KindCell';

const MOST_ROWS = 12;

interface InShortProps {
  run: string;
  times: RunTimes;
  detailsOf(event: RunEvent): string;
}

/** Each trouble once. */
export function InShort({ run, times, detailsOf }: InShortProps): ReactNode {
  const { answer: troubles } = useRequest('health.recurrences', run, { keepsLast: true });
  if (!troubles || !needsSummary(troubles)) return null;
  return (
    <section className="stack" aria-label="In short">
      <h3>In short</h3>
      <table className="list in-short">
        <thead>
          <tr>
            <th>What</th>
            <th>How often</th>
            <th>First and last</th>
            <th>Details</th>
          </tr>
        </thead>
        <tbody>
          {troubles.slice(0, MOST_ROWS).map(({ first, count, lastTime, totalMs, hasEnded }) => (
            <tr key={first.id}>
              <KindCell event={first} />
              <td>
                {howOften({ count, totalMs })}
                {!hasEnded && <div className="problem">Not ended</div>}
              </td>
              <td>
                <TimeLink run={run} times={times} time={first.time} />
                {count > 1 && (
                  <div>
                    <TimeLink run={run} times={times} time={lastTime} />
                  </div>
                )}
              </td>
              <td>{first.kind === 'alarm' ? (first.data?.name ?? first.message) : detailsOf(first)}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {troubles.length > MOST_ROWS && <p className="muted">And {troubles.length - MOST_ROWS} more, below.</p>}
    </section>
  );
}
