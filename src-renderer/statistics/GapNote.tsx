import type { ReactNode } from 'react';
import { plural } from '../../src-shared/basics/numbers';
import type { TimeRange } from '../../src-shared/run/readings';
import { formatDuration } from '../../src-shared/time/duration';
import { Callout } from '../controls/Callout';
import { useRequest } from '../query';
import { changeView } from '../stores/view';

/** Such as `3 gaps of up to 10 s`. */
function useHoles(run: string, kind: 'gap' | 'pause', { from, to }: TimeRange): string | null {
  const { answer } = useRequest('health.gaps', { run, kind, range: { from, to }, until: to }, { keepsLast: true });
  const totals = Object.values(answer ?? {});
  const count = totals.reduce((sum, each) => sum + each.count, 0);
  if (count === 0) return null;
  const longest = formatDuration(Math.max(...totals.map(({ longestMs }) => longestMs)));
  return `${plural(count, kind)} of ${count > 1 ? 'up to ' : ''}${longest}`;
}

/** A freezer may have been at its warmest just when nothing was measured. */
export function GapNote({ run, span }: { run: string; span: TimeRange }): ReactNode {
  const holes = [useHoles(run, 'gap', span), useHoles(run, 'pause', span)].filter(Boolean);
  if (holes.length === 0) return null;
  return (
    <Callout
      level="warning"
      actions={
        <button className="quiet" onClick={() => changeView(run, { page: 'events' })}>
          List the gaps
        </button>
      }
    >
      These figures leave out {holes.join(' and ')}.
    </Callout>
  );
}
