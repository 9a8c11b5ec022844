import type { ReactNode } from 'react';
import { formatDuration } from '../../src-shared/time/duration';
import { plural } from '../../src-shared/basics/numbers';
import type { TimeRange } from '../../src-shared/run/readings';
import type { RunEvent } from '../../src-shared/run/model';
import { Callout } from '../controls/Callout';
import { changeView } from '../stores/view';

/** A freezer may have been at its warmest just when nothing was measured. */
export function GapNote({ run, events, span }: { run: string; events: RunEvent[]; span: TimeRange }): ReactNode {
  const lengths = events
    .filter(({ kind }) => kind === 'gap')
    .map(({ time, end }) => Math.min(end ?? span.to, span.to) - Math.max(time, span.from))
    .filter((ms) => ms > 0);
  if (lengths.length === 0) return null;
  const longest = formatDuration(lengths.reduce((a, b) => Math.max(a, b)));
  return (
    <Callout
      level="warning"
      actions={
        <button className="quiet" onClick={() => changeView(run, { page: 'health' })}>
          List the gaps
        </button>
      }
    >
      These figures leave out {plural(lengths.length, 'gap')} of {lengths.length > 1 && 'up to '}
      {longest}.
    </Callout>
  );
}
