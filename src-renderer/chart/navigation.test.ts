import fc from 'fast-check';
import { expect, test } from 'vitest';
import { HOUR, MINUTE } from '../../src-shared/time/duration';
import { positionFor, rangeOf, within, zoomed } from './navigation';

const recording = { whole: { from: 1000, to: 1000 + HOUR }, end: 1000 + HOUR, live: false, intervalMs: 1000 };
const live = { ...recording, live: true };
const untouched = { span: null, zoom: null };

test('at first a recording shows all, and a live run enough for its interval', () => {
  expect(rangeOf(untouched, recording)).toEqual(recording.whole);
  expect(rangeOf(untouched, live)).toEqual({ from: live.end - MINUTE, to: live.end });
  const slow = { ...live, whole: { from: live.end - 9 * HOUR, to: live.end }, intervalMs: 10 * MINUTE };
  expect(rangeOf(untouched, slow).from).toBe(live.end - 8 * HOUR);
});

test('a young live run fills the plot, unless a span was chosen', () => {
  const slow = { ...live, intervalMs: 10 * MINUTE };
  expect(rangeOf(untouched, slow)).toEqual(live.whole);
  expect(rangeOf(untouched, { ...slow, whole: { from: live.end, to: live.end } }).from).toBe(live.end - 10_000);
  expect(rangeOf({ span: 8 * HOUR, zoom: null }, slow).from).toBe(live.end - 8 * HOUR);
});

test('a view never leaves the run or shrinks to nothing', () => {
  const time = fc.double({ min: -2 * HOUR, max: 3 * HOUR, noNaN: true });
  fc.assert(
    fc.property(time, time, (a, b) => {
      const { from, to } = within({ from: Math.min(a, b), to: Math.max(a, b) }, recording);
      expect(from).toBeGreaterThanOrEqual(1000);
      expect(to).toBeLessThanOrEqual(1000 + HOUR);
      expect(to - from).toBeGreaterThanOrEqual(1000);
    }),
  );
});

test('zooming keeps the time under the pointer, and stops at the shortest view', () => {
  expect(zoomed({ from: 0, to: 8000 }, 0.5, 2000, recording)).toEqual({ from: 1000, to: 5000 });
  expect(zoomed({ from: 0, to: 1000 }, 0.5, 900, recording)).toEqual({ from: 0, to: 1000 });
});

test('panning up to the present follows it again, but only in a live run', () => {
  const past = { from: live.end - 2000, to: live.end + 3000 };
  expect(positionFor(past, live)).toEqual({ span: 5000, zoom: null });
  expect(positionFor(past, recording)).toEqual({ zoom: { from: live.end - 5000, to: live.end } });
  expect(positionFor({ from: 0, to: 2 * HOUR }, live)).toEqual({ span: 'whole', zoom: null });
});
