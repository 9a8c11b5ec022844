import type { RunEvent } from '../../src-shared/run/model';
import type { TimeRange } from '../../src-shared/run/readings';
import { useCallback } from 'react';
import { request } from '../bridge';
import { useLatest } from '../query';
import type { RunProps } from './use-run';

/** The events to draw in a range. Where a run has too many to be described whole, zooming in brings the others. */
export function useEventsIn(
  { run, events, thinned }: Pick<RunProps, 'run' | 'events' | 'thinned'>,
  { from, to }: TimeRange,
): RunEvent[] {
  const [start, end] = thinned ? [from, to] : [];
  const { answer: closer } = useLatest(
    useCallback(async () => {
      if (start === undefined || end === undefined) return null;
      const range = { from: start, to: end };
      return { ...range, of: events, events: await request('run.events', { run, range }) };
    }, [run, events, start, end]),
  );
  return closer?.of === events && closer.from <= from && closer.to >= to ? closer.events : events;
}
