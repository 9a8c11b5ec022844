import { ALL_TIME, firstAtOrAfter, type TimeRange } from '../../src-shared/run/readings';
import type { TableRows } from '../../src-shared/review/table';
import type { RowLoader } from './row-loader';

/** Rows by their times: from where the selection began to the row that the keyboard is on. */
export interface RowSelection {
  anchor: number;
  focus: number;
}

export function rangeOf({ anchor, focus }: RowSelection): TimeRange {
  return { from: Math.min(anchor, focus), to: Math.max(anchor, focus) };
}

export const ALL_ROWS: RowSelection = { anchor: ALL_TIME.from, focus: ALL_TIME.to };

/** Finds the row that a key moves to, scrolling as needed. False if the key is not one that moves. */
export function moveByKey(
  key: string,
  loader: RowLoader,
  rows: TableRows,
  focus: number | undefined,
  choose: (time: number) => void,
): boolean {
  const { times } = rows;
  const pick = (row: number) => (arrived: TableRows) => {
    const time = arrived.times.at(Math.min(row, arrived.times.length - 1));
    if (time !== undefined) choose(time);
  };
  const found = firstAtOrAfter(times, focus ?? NaN);
  const at = times[found] === focus ? found : null;
  const line = (by: 1 | -1): void => {
    const wanted = at === null ? (by > 0 ? 0 : times.length - 1) : at + by;
    if (times[wanted] === undefined) return loader.step(by, pick(by > 0 ? -1 : 0));
    loader.hold();
    choose(times[wanted]);
  };
  const moves: Record<string, () => void> = {
    ArrowDown: () => line(1),
    ArrowUp: () => line(-1),
    PageDown: () => loader.step(times.length, pick(rows.next === null ? -1 : (at ?? 0))),
    PageUp: () => loader.step(-times.length, pick(rows.previous === null ? 0 : (at ?? 0))),
    Home: () => loader.goTo(Number.MIN_SAFE_INTEGER, pick(0)),
    End: () => loader.goTo(null, pick(-1)),
  };
  moves[key]?.();
  return key in moves;
}
