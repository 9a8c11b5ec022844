import { useQuery } from '@tanstack/react-query';
import { useEffect, useState } from 'react';
import { LIVE } from '../../src-shared/ipc/names';
import type { TimeRange } from '../../src-shared/run/readings';
import { elapsedZero, type RunInfo } from '../../src-shared/run/model';
import { RECENT_MS } from '../../src-shared/chart/traces';
import { request } from '../bridge';
import { useIsRecording, useLive } from '../stores/live';

/** Many channels take longer to draw, so their chart moves on less often. */
const PAUSE_MS_PER_CHANNEL = 10;
const FIRST_SCAN_EVERY_MS = 200;

export interface Extent extends TimeRange {
  /** The zero of elapsed time. */
  zero: number;
  /** True while the run has no scan. */
  empty: boolean;
}

/** From a run's first scan to its last, or to the present, which moves on no more often than `leastPauseMs`. */
export function useExtent(run: string, info: RunInfo, leastPauseMs: number = 0): Extent {
  const live = run === LIVE;
  const channelCount = info.streams.reduce((sum, { channels }) => sum + channels.length, 0);
  const pause = Math.max(leastPauseMs, PAUSE_MS_PER_CHANNEL * channelCount);
  const [now, setNow] = useState(() => useLive.getState().status.now);
  useEffect(() => {
    if (!live) return;
    return useLive.subscribe(({ status }) =>
      setNow((last) => (Math.abs(status.now - last) < pause ? last : status.now)),
    );
  }, [live, pause]);

  // The live run is described before its first scan.
  const isAwaited = live && info.first === null;
  const found = useQuery({
    queryKey: [run, 'first scan'],
    queryFn: async () => (await request('chart.info', run)).first,
    enabled: isAwaited,
    refetchInterval: ({ state }) => typeof state.data !== 'number' && FIRST_SCAN_EVERY_MS,
    refetchIntervalInBackground: true,
  });
  const first = isAwaited ? (found.data ?? null) : info.first;

  const recording = useIsRecording();
  const last = live ? now : (info.last ?? 0);
  const start = first ?? last;
  return {
    from: live && !recording ? Math.max(start, now - RECENT_MS) : start,
    to: Math.max(start, last),
    zero: elapsedZero({ ...info, first: start }),
    empty: first === null,
  };
}
