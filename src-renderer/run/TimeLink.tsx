import type { ReactNode } from 'react';
import { changeView } from '../stores/view';
import type { RunTimes } from './run-times';

interface TimeLinkProps {
  run: string;
  times: RunTimes;
  time: number;
  /** Leaves out the date. */
  short?: boolean;
}

/** A time that leads to its place on the chart. */
export function TimeLink({ run, times, time, short }: TimeLinkProps): ReactNode {
  return (
    <button
      className="time-link numeric"
      title={`Show on the chart${times.dated && times.zero !== null ? ` (${times.elapsed(time)} from the start)` : ''}`}
      onClick={() => changeView(run, { page: 'chart', reveal: time })}
    >
      {times.text(time).slice(short ? 11 : 0)}
    </button>
  );
}
