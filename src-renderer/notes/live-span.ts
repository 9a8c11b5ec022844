import type { TimeRange } from '../../src-shared/run/readings';
import { useLive } from '../stores/live';

/** From the recording's first scan to the present. */
export function liveSpan(first: number | null): TimeRange {
  const { now } = useLive.getState().status;
  return { from: first ?? now, to: now };
}
