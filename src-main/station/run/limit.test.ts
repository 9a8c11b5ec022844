import { expect, test } from 'vitest';
import { blockOf } from '../../../src-shared/run/readings';
import type { Timeline } from '../../acquisition/timeline';
import { RunLimiter } from './limit';

/** A run of 4 s at 1 s whose program wakes at 10 s with only the first two scans in hand. */
function heldUp() {
  const timeline = { leadMs: 0, time: 10_000, now: () => timeline.time, steady: Number, fromSteady: Number };
  const limiter = new RunLimiter(timeline as unknown as Timeline, 1000, 1000);
  limiter.limit = { durationMs: 4000 };
  const deliver = (...times: number[]) => {
    const scans = times.map((time) => ({ time, values: [20] }));
    return [...limiter.clipByTime({ stream: 'A', ...blockOf(scans, 1) }).times];
  };
  deliver(0, 1000);
  return { timeline, limiter, deliver };
}

test('a run that is over waits for the scans still in the buffer', () => {
  const { limiter, deliver } = heldUp();
  expect(limiter.isReached()).toBe(false);
  expect(deliver(2000, 3000, 4000, 5000)).toEqual([2000, 3000, 4000]);
  expect(limiter.isReached()).toBe(true);
});

test('it ends all the same when they never come', () => {
  const { timeline, limiter } = heldUp();
  expect(limiter.isReached()).toBe(false);
  timeline.time += 3001;
  expect(limiter.isReached()).toBe(true);
});
