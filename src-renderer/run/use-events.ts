import { useEffect, useState } from 'react';
import type { RunEvent } from '../../src-shared/run/model';
import type { TimeRange } from '../../src-shared/run/readings';
import { request } from '../bridge';
import type { RunProps } from './use-run';

/** A zoom asks only once it has come to rest. */
const SETTLE_MS = 150;

/** The events to draw in a range. Where a run has too many to be described whole, zooming in brings the others. */
export function useEventsIn(
  { run, events, thinned }: Pick<RunProps, 'run' | 'events' | 'thinned'>,
  { from, to }: TimeRange,
): RunEvent[] {
  const [closer, setCloser] = useState<(TimeRange & { of: RunEvent[]; events: RunEvent[] }) | null>(null);
  useEffect(() => {
    if (!thinned) return undefined;
    const ask = async (): Promise<void> =>
      setCloser({ from, to, of: events, events: await request('run.events', { run, range: { from, to } }) });
    const timer = setTimeout(() => void ask(), SETTLE_MS);
    return () => clearTimeout(timer);
  }, [run, events, thinned, from, to]);
  return closer?.of === events && closer.from <= from && closer.to >= to ? closer.events : events;
}
