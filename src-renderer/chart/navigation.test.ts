import fc from 'fast-check';
import { expect, test } from 'vitest';
import { HOUR, MINUTE } from '../../src-shared/time/duration';
import { positionFor, rangeOf, WHOLE_RUN, within, zoomed } from './navigation';

const recording = { whole: { from: 1000, to: 1000 + HOUR }, end: 1000 + HOUR, live: false, intervalMs: 1000 };
const live = { ...recording, live: true };

test('the whole run is shown from end to end, live or not, and a span reaches back from the present', () => {
  expect(rangeOf(WHOLE_RUN, recording)).toEqual({ from: 1000, to: 3_601_000 });
  expect(rangeOf(WHOLE_RUN, live)).toEqual({ from: 1000, to: 3_601_000 });
  expect(rangeOf({ span: MINUTE, zoom: null }, live)).toEqual({ from: 3_541_000, to: 3_601_000 });
});

test('a live run that has just begun is ten seconds wide', () => {
  const young = { ...live, whole: { from: 3_600_000, to: 3_601_000 } };
  expect(rangeOf(WHOLE_RUN, young)).toEqual({ from: 3_591_000, to: 3_601_000 });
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
