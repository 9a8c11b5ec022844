import { useEffect, useState } from 'react';
import { messageOf } from '../../src-shared/basics/errors';
import { joinPairs, NO_PAIRS, type Pairs } from '../../src-shared/chart/pairs';
import { request } from '../bridge';

const LIVE_PAUSE_MS = 500;
/** Drawing takes longer than reading a slice does. */
const REDRAW_MS = 250;
const LATE_MS = 10_000;

export interface PairsQuery {
  run: string;
  x: string;
  y: string;
  from: number;
  /** Infinity follows the live run. */
  to: number;
}

interface PairsState {
  pairs: Pairs;
  /** From 0 to 1. */
  progress: number;
  failure: string | null;
}

const LOADING: PairsState = { pairs: NO_PAIRS, progress: 0, failure: null };

/** Reads a range slice by slice, so that a long run fills in on screen and never holds up acquisition. */
export function usePairs(query: PairsQuery): PairsState {
  const [state, setState] = useState({ ...LOADING, query });
  useEffect(() => {
    const stop = new AbortController();
    const show = (next: PairsState): void => {
      if (!stop.signal.aborted) setState({ ...next, query });
    };
    readAll(query, show, stop.signal).catch((error: unknown) => show({ ...LOADING, failure: messageOf(error) }));
    return () => stop.abort();
  }, [query]);
  return state.query === query ? state : LOADING;
}

async function readAll(query: PairsQuery, show: (state: PairsState) => void, signal: AbortSignal): Promise<void> {
  let pairs = NO_PAIRS;
  let { from } = query;
  let drawn = -Infinity;
  while (!signal.aborted) {
    const to = Math.min(query.to, (await request('chart.info', query.run)).last ?? -Infinity);
    while (from <= to && !signal.aborted) {
      const slice = await request('chart.pairs', { ...query, from, to });
      pairs = joinPairs(pairs, slice.pairs);
      from = slice.until + 1;
      if (from > to || performance.now() - drawn < REDRAW_MS) continue;
      show({ pairs, progress: (from - query.from) / (to + 1 - query.from), failure: null });
      drawn = performance.now();
    }
    show({ pairs, progress: 1, failure: null });
    if (query.to !== Infinity) return;
    // One unit's scans can arrive after another's later ones, so the last moments are read again.
    from = Math.max((pairs.times.at(-1) ?? query.from - 1) + 1, from - LATE_MS);
    await new Promise((resolve) => setTimeout(resolve, LIVE_PAUSE_MS));
  }
}
