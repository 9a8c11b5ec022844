import { clamp } from '../../src-shared/basics/numbers';
import type { TimeRange } from '../../src-shared/run/readings';

/** It may throw to stop. */
export type Progress = (fraction: number) => void;

/** How far through a span a time is, from 0 to 1. */
export function shareOf(time: number, { from, to }: TimeRange): number {
  return clamp((time - from) / (to - from || 1), 0, 1);
}
