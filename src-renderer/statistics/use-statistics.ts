import { useEffect, useEffectEvent, useState } from 'react';
import { messageOf } from '../../src-shared/errors';
import type { RequestArgs } from '../../src-shared/ipc/contract';
import { LIVE } from '../../src-shared/ipc/names';
import type { RunDescription } from '../../src-shared/ipc/runs';
import type { RunInfo } from '../../src-shared/run';
import type { Statistics } from '../../src-shared/statistics';
import { request, usePush } from '../bridge';
import { refreshDelay } from '../run/refresh';

const LIVE_REFRESH_MS = 1000;

/** Lets someone finish typing a limit or ticking channels. */
const SETTLE_MS = 200;

type Query = RequestArgs<'statistics.compute'>;

interface Outcome {
  key: string;
  statistics: Statistics | null;
  /** Why there are none. */
  problem: string | null;
}

interface Computed extends Omit<Outcome, 'key'> {
  /** Null when nothing is awaited. */
  progress: number | null;
  cancel(): void;
  retry(): void;
}

/** An old run's latest figures, so that a look at the chart does not mean calculating them again. */
const kept = new WeakMap<RunInfo, Outcome>();

/** The statistics for a query, kept current while the run is live. Figures for another query are never returned. */
export function useStatistics(query: Query, { info, events }: RunDescription, zero: number | null): Computed {
  const { run } = query;
  // Compared by value, since a live run is described anew at every event.
  const contents = run === LIVE ? zero : [info.last, events.filter(({ kind }) => kind !== 'note').length];
  const key = JSON.stringify([query, info.streams, info.temperatureUnit, contents]);
  const ask = useEffectEvent(async (): Promise<Statistics | null> => {
    const known = kept.get(info);
    if (known?.key === key) return known.statistics;
    const statistics = await request('statistics.compute', query);
    if (statistics && run !== LIVE) kept.set(info, { key, statistics, problem: null });
    return statistics;
  });
  const [outcome, setOutcome] = useState<Outcome | null>(null);
  const [progress, setProgress] = useState(0);
  const [attempt, setAttempt] = useState(0);
  const [opening] = useState(key);
  usePush('statistics.progress', setProgress);

  useEffect(() => {
    let wanted = true;
    let timer = setTimeout(() => void compute(), key === opening ? 0 : SETTLE_MS);
    async function compute(): Promise<void> {
      const started = performance.now();
      try {
        const statistics = await ask();
        if (!wanted) return;
        setOutcome({ key, statistics, problem: statistics ? null : 'The calculation was cancelled.' });
        if (statistics && run === LIVE)
          timer = setTimeout(() => void compute(), refreshDelay(performance.now() - started, LIVE_REFRESH_MS));
      } catch (error) {
        if (wanted) setOutcome({ key, statistics: null, problem: messageOf(error) });
      }
    }
    return () => {
      wanted = false;
      clearTimeout(timer);
      setProgress(0);
      void request('statistics.cancel');
    };
  }, [key, run, opening, attempt]);

  const current = outcome?.key === key ? outcome : null;
  return {
    statistics: current?.statistics ?? null,
    problem: current?.problem ?? null,
    progress: current ? null : progress,
    cancel: () => void request('statistics.cancel'),
    retry: () => (setOutcome(null), setAttempt(attempt + 1)),
  };
}
