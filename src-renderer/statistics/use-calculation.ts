import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import type { Reply, RequestArgs } from '../../src-shared/ipc/contract';
import { LIVE } from '../../src-shared/ipc/names';
import type { Calculation } from '../../src-shared/ipc/review';
import type { RunInfo } from '../../src-shared/run/model';
import { MINUTE } from '../../src-shared/time/duration';
import { onPush, request, usePush } from '../bridge';
import { loadedOf, queries } from '../query';
import { refreshDelay } from '../run/refresh';

const LIVE_REFRESH_MS = 1000;
/** Lets someone finish typing a limit or ticking channels. */
const SETTLE_MS = 200;
/** So that a look at the chart does not mean calculating an old run's figures again. */
const KEPT_MS = 30 * MINUTE;

type Figures<Name extends Calculation> = Exclude<Reply<Name>, 'cancelled'>;

export interface Calculated<Name extends Calculation> {
  figures: Figures<Name> | null;
  /** From a sample, until there are `figures`. */
  rough: Figures<Name> | null;
  /** The last figures that differ from those wanted in their band at most. */
  forAnyBand: Figures<Name> | null;
  /** Why there are no figures. */
  problem: string | null;
  /** Null when nothing is awaited. */
  progress: number | null;
  cancel(): void;
  retry(): void;
}

// A live run changes at every event, and its figures are asked for again at their own pace.
const forget = (run: string): unknown => run !== LIVE && queries.resetQueries({ queryKey: ['figures', run] });
onPush('run.changed', forget);
onPush('run.shown', ({ run }) => forget(run));

/** The figures for a query, kept current while the run is live. `figures` are never those of another query. */
export function useCalculation<Name extends Calculation>(
  name: Name,
  query: RequestArgs<Name>,
  info: RunInfo,
  zero: number | null,
): Calculated<Name> {
  const { run } = query;
  const subject = JSON.stringify([{ ...query, band: undefined }, info.streams, info.temperatureUnit, zero]);
  const key = JSON.stringify([subject, query]);
  const [opening] = useState(key);
  const [progress, setProgress] = useState(0);
  usePush('statistics.progress', ({ of, fraction }) => of === name && setProgress(fraction));
  const cancel = (): void => void request('statistics.cancel', name);

  const exact = useQuery({
    queryKey: ['figures', run, name, subject, query],
    async queryFn({ signal }) {
      setProgress(0);
      if (key !== opening) await new Promise((settled) => setTimeout(settled, SETTLE_MS));
      // The spread's job would compete with its rough answer for the processor, so that is asked for first.
      else if (name === 'statistics.spread') await Promise.resolve();
      signal.throwIfAborted();
      signal.addEventListener('abort', cancel);
      const started = performance.now();
      const figures = await request<Calculation>(name, query);
      if (figures === 'cancelled') throw new Error('The calculation was cancelled.');
      return { subject, figures: figures as Figures<Name>, tookMs: performance.now() - started };
    },
    placeholderData: (last) => last,
    staleTime: Infinity,
    gcTime: run === LIVE ? 0 : KEPT_MS,
    refetchInterval: ({ state: { data, error } }) =>
      run === LIVE && data && !error ? refreshDelay(data.tookMs, LIVE_REFRESH_MS) : false,
    refetchIntervalInBackground: true,
  });
  const { answer, failure } = loadedOf(exact);
  const current = exact.isPlaceholderData ? null : answer;
  const rough = useQuery({
    queryKey: ['figures', run, name, subject, query, 'rough'],
    queryFn: () => request<`${Calculation}-roughly`>(`${name as Calculation}-roughly`, query),
    enabled: !current && !failure,
  });
  const isAwaited = !current && (exact.isFetching || !failure);
  return {
    figures: current?.figures ?? null,
    rough: current ? null : ((rough.data ?? null) as Figures<Name> | null),
    forAnyBand: answer?.subject === subject ? answer.figures : null,
    problem: isAwaited ? null : failure,
    progress: isAwaited ? progress : null,
    cancel,
    retry: () => void exact.refetch(),
  };
}
