import { expect, test } from 'vitest';
import { gapsOf } from './gap-marks';

/** Scans a second apart, with holes from 1 s to 60 s and from 61 s to 200 s. */
function line(earlier = false): any {
  const times = new Float64Array([0, 1000, 60_000, 61_000, 200_000]);
  return {
    series: { intervalMs: 1000, earlier },
    trace: { times, breaks: new Uint8Array([0, 0, 1, 0, 1]), columnMs: 100 },
  };
}

const pause = (time: number, end: number) => ({ id: 'p', kind: 'pause', time, end, message: 'Paused' });
const [FIRST, SECOND] = [
  { from: 1000, to: 60_000 },
  { from: 61_000, to: 200_000 },
];

test('a hole that a pause explains is no gap', () => {
  expect(gapsOf(line(), [pause(1400, 59_300)])).toEqual([SECOND]);
});

test('a hole that outlasts the pause is a gap, and so is one in the earlier run', () => {
  expect(gapsOf(line(), [pause(1400, 30_000)])).toEqual([FIRST, SECOND]);
  expect(gapsOf(line(true), [pause(1400, 59_300)])).toEqual([FIRST, SECOND]);
});
