import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { joinPairs, NO_PAIRS, type Pairs } from '../../src-shared/chart/pairs';
import { LIVE } from '../../src-shared/ipc/names';
import { request } from '../bridge';
import { loadedOf } from '../query';

const LIVE_PAUSE_MS = 500;
const LATE_MS = 10_000;
const PROGRESS_STEPS = 20;

export interface PairsQuery {
  run: string;
  x: string;
  y: string;
  from: number;
  /** Infinity follows the live run. */
  to: number;
}

interface PairsState {
  /** A sample of them, until `progress` is 1. */
  pairs: Pairs;
  progress: number;
  failure: string | null;
}

/** The pairs so far, and the time from which to go on. */
interface Read {
  pairs: Pairs;
  from: number;
}

/** Slice by slice, so that other reads get their turn. */
async function readOn(query: PairsQuery, { pairs, from }: Read, onProgress: (share: number) => void): Promise<Read> {
  const to = Math.min(query.to, (await request('chart.info', query.run)).last ?? -Infinity);
  while (from <= to) {
    onProgress((from - query.from) / (to + 1 - query.from));
    const slice = await request('chart.pairs', { ...query, from, to });
    pairs = joinPairs(pairs, slice.pairs);
    from = slice.until + 1;
  }
  // One unit's scans can arrive after another's later ones, so the last moments are read again.
  return { pairs, from: Math.max((pairs.times.at(-1) ?? query.from - 1) + 1, from - LATE_MS) };
}

export function usePairs(query: PairsQuery): PairsState {
  const [progress, setProgress] = useState(0);
  const follows = query.to === Infinity;
  // A live run changes at every event, which is no reason to read it from its start again.
  const key = [query.run === LIVE ? 'live pairs' : query.run, 'pairs', query];
  const rough = useQuery({
    queryKey: [...key, 'rough'],
    queryFn: () => request('chart.pairs', { ...query, to: Math.min(query.to, Number.MAX_SAFE_INTEGER), rough: true }),
    enabled: Number.isFinite(query.from),
    structuralSharing: false,
  });
  const exact = useQuery({
    queryKey: key,
    queryFn({ client, signal }): Promise<Read> {
      const known = follows ? client.getQueryData<Read>(key) : undefined;
      return readOn(query, known ?? { pairs: NO_PAIRS, from: query.from }, (share) => {
        signal.throwIfAborted();
        if (!known) setProgress(Math.floor(share * PROGRESS_STEPS) / PROGRESS_STEPS);
      });
    },
    refetchInterval: follows && LIVE_PAUSE_MS,
    refetchIntervalInBackground: true,
    structuralSharing: false,
  });
  const { answer, failure } = loadedOf(exact);
  if (failure) return { pairs: NO_PAIRS, progress: 0, failure };
  if (answer && (follows || !exact.isFetching)) return { pairs: answer.pairs, progress: 1, failure };
  return { pairs: rough.data?.pairs ?? NO_PAIRS, progress, failure };
}
