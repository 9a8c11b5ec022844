import { useEffect, useState, type ReactNode } from 'react';
import { formatDuration } from '../../src-shared/time/duration';
import { plural } from '../../src-shared/basics/numbers';
import type { GapTotals } from '../../src-shared/run/health';
import type { TimeRange } from '../../src-shared/run/readings';
import type { RunEvent } from '../../src-shared/run/model';
import { request } from '../bridge';
import { Callout } from '../controls/Callout';
import { changeView } from '../stores/view';

/** A freezer may have been at its warmest just when nothing was measured. */
export function GapNote({ run, events, span }: { run: string; events: RunEvent[]; span: TimeRange }): ReactNode {
  const [totals, setTotals] = useState<GapTotals[]>([]);
  const { from, to } = span;
  useEffect(
    () =>
      void request('health.gaps', { run, range: { from, to }, until: to }).then((all) => setTotals(Object.values(all))),
    [run, events, from, to],
  );
  const count = totals.reduce((sum, each) => sum + each.count, 0);
  if (count === 0) return null;
  const longest = formatDuration(Math.max(...totals.map(({ longestMs }) => longestMs)));
  return (
    <Callout
      level="warning"
      actions={
        <button className="quiet" onClick={() => changeView(run, { page: 'events' })}>
          List the gaps
        </button>
      }
    >
      These figures leave out {plural(count, 'gap')} of {count > 1 && 'up to '}
      {longest}.
    </Callout>
  );
}
