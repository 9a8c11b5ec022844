import { useEffect, useEffectEvent, useState } from 'react';
import { messageOf } from '../../src-shared/basics/errors';
import type { Reply, RequestArgs } from '../../src-shared/ipc/contract';
import { LIVE } from '../../src-shared/ipc/names';
import type { Calculation } from '../../src-shared/ipc/review';
import type { RunDescription } from '../../src-shared/ipc/tabs';
import type { RunInfo } from '../../src-shared/run/model';
import { request, usePush } from '../bridge';
import { refreshDelay } from '../run/refresh';

const LIVE_REFRESH_MS = 1000;

/** Lets someone finish typing a limit or ticking channels. */
const SETTLE_MS = 200;

type Figures<Name extends Calculation> = Exclude<Reply<Name>, 'cancelled'>;

interface Outcome<Name extends Calculation> {
  key: string;
  /** The key without the band. */
  subject: string;
  figures: Figures<Name> | null;
  /** Why there are none. */
  problem: string | null;
}

export interface Calculated<Name extends Calculation> extends Pick<Outcome<Name>, 'figures' | 'problem'> {
  /** The last figures that differ from those wanted in their band at most. */
  forAnyBand: Figures<Name> | null;
  /** Null when nothing is awaited. */
  progress: number | null;
  cancel(): void;
  retry(): void;
}

/** An old run's latest figures of each kind, so that a look at the chart does not mean calculating them again. */
const kept = new WeakMap<RunInfo, Partial<Record<Calculation, { key: string; figures: unknown }>>>();

/** The figures for a query, kept current while the run is live. `figures` are never those of another query. */
export function useCalculation<Name extends Calculation>(
  name: Name,
  query: RequestArgs<Name>,
  { info, events }: Pick<RunDescription, 'info' | 'events'>,
  zero: number | null,
): Calculated<Name> {
  const { run } = query;
  // Compared by value, since a live run is described anew at every event.
  const contents = run === LIVE ? zero : [info.last, events.filter(({ kind }) => kind !== 'note').length];
  const subject = JSON.stringify([{ ...query, band: undefined }, info.streams, info.temperatureUnit, contents]);
  const key = JSON.stringify([subject, query]);
  const ask = useEffectEvent(async (): Promise<Figures<Name> | 'cancelled'> => {
    const known = kept.get(info)?.[name];
    const figures = known?.key === key ? known.figures : await request<Calculation>(name, query);
    if (figures !== 'cancelled' && run !== LIVE) kept.set(info, { ...kept.get(info), [name]: { key, figures } });
    return figures as Figures<Name> | 'cancelled';
  });
  const [outcome, setOutcome] = useState<Outcome<Name> | null>(null);
  const [progress, setProgress] = useState(0);
  const [attempt, setAttempt] = useState(0);
  const [opening] = useState(key);
  usePush('statistics.progress', ({ of, fraction }) => of === name && setProgress(fraction));

  useEffect(() => {
    let wanted = true;
    let timer = setTimeout(() => void compute(), key === opening ? 0 : SETTLE_MS);
    async function compute(): Promise<void> {
      const started = performance.now();
      try {
        const figures = await ask();
        if (!wanted) return;
        if (figures === 'cancelled')
          return setOutcome({ key, subject, figures: null, problem: 'The calculation was cancelled.' });
        setOutcome({ key, subject, figures, problem: null });
        if (run === LIVE)
          timer = setTimeout(() => void compute(), refreshDelay(performance.now() - started, LIVE_REFRESH_MS));
      } catch (error) {
        if (wanted) setOutcome({ key, subject, figures: null, problem: messageOf(error) });
      }
    }
    return () => {
      wanted = false;
      clearTimeout(timer);
      setProgress(0);
      void request('statistics.cancel', name);
    };
  }, [name, key, subject, run, opening, attempt]);

  const current = outcome?.key === key ? outcome : null;
  return {
    figures: current?.figures ?? null,
    forAnyBand: outcome?.subject === subject ? outcome.figures : null,
    problem: current?.problem ?? null,
    progress: current ? null : progress,
    cancel: () => void request('statistics.cancel', name),
    retry: () => (setOutcome(null), setAttempt(attempt + 1)),
  };
}
