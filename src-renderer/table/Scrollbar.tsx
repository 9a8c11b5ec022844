import { useState, type ReactNode } from 'react';
import { clamp } from '../../src-shared/basics/numbers';
import type { TableRows } from '../../src-shared/review/table';
import type { RunTimes } from '../run/run-times';
import type { RowLoader } from './row-loader';

const STEPS = 1000;

/** A slider over the run's time. A browser's own scrollbar needs an element as tall as all the rows, and has a limit. */
export function Scrollbar({ rows, times, loader }: { rows: TableRows; times: RunTimes; loader: RowLoader }): ReactNode {
  const [dragged, setDragged] = useState<number | null>(null);
  const top = rows.times[0]!;
  const first = rows.first!;
  const travel = Math.max(1, rows.last! - (rows.times.at(-1)! - top) - first);
  const position = rows.previous === null ? 0 : rows.next === null ? 1 : clamp((top - first) / travel, 0, 1);
  return (
    <input
      type="range"
      className="grid-scrollbar"
      aria-label="Place in the run"
      aria-valuetext={times.text(top)}
      // The table itself takes the keys.
      tabIndex={-1}
      max={STEPS}
      disabled={rows.previous === null && rows.next === null}
      value={dragged ?? Math.round(position * STEPS)}
      onChange={({ target: { valueAsNumber: step } }) => {
        setDragged(step);
        loader.goTo(step === STEPS ? null : Math.round(first + (step / STEPS) * travel), () => setDragged(null));
      }}
    />
  );
}
