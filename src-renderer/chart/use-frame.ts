import { useCallback } from 'react';
import { staleAfterMs } from '../../src-shared/run/live';
import type { TimeRange } from '../../src-shared/run/readings';
import type { RunProps } from '../run/use-run';
import type { Bounds } from './navigation';
import { ROOM } from './panes';
import { frameOf, type Frame } from './requests';
import type { Series } from './series';
import { useLatest, type Loaded } from '../query';

export interface Framed {
  frame: Frame;
  /** Where an event that is still going on ends. */
  end: number;
  /** The stretch whose events get a flag. */
  reach: TimeRange;
}

/** The traces of a view, for a plot of this width. */
export function useFrame(
  { info, whole }: Pick<RunProps, 'info' | 'whole'>,
  series: Series[],
  { from, to }: TimeRange,
  bounds: Bounds,
  width: number,
): Loaded<Framed> {
  const lateMs = Math.max(...info.streams.map(staleAfterMs));
  // A view of the past stops being asked for again once its last scans must have arrived.
  const end = Math.min(bounds.end, to + lateMs);
  // An alarm can trip just before a run's first stored scan, or after its last.
  const [before, after] = [from <= bounds.whole.from ? lateMs : 0, to >= bounds.whole.to ? lateMs : 0];
  return useLatest(
    useCallback(() => {
      if (width === 0) return null;
      const frame = frameOf(series, { from, to }, Math.max(1, width - 2 * ROOM.edge), whole);
      const rest = { end, reach: { from: from - before, to: to + after } };
      return frame instanceof Promise ? frame.then((read) => ({ frame: read, ...rest })) : { frame, ...rest };
    }, [series, from, to, width, end, before, after, whole]),
  );
}
