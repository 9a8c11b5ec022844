import { expect, test } from 'vitest';
import { differenceOf, isSummary } from './difference';

/** Scans by time. A time that follows a hole is marked broken, as the recording marks it. */
function scans(intervalMs: number, readings: Record<number, number>) {
  const times = Object.keys(readings).map(Number);
  const values = new Float64Array(Object.values(readings));
  const breaks = Uint8Array.from(times, (time, index) => Number(time - times[index - 1]! > intervalMs));
  return {
    intervalMs,
    trace: { channel: 'a', columnMs: 1, times: new Float64Array(times), min: values, max: values, breaks },
  };
}

function listed(...parts: Parameters<typeof differenceOf>) {
  const { times, min, max, breaks } = differenceOf(...parts);
  return [...times].map((time, index) => `${breaks[index] ? '| ' : ''}${time}: ${min[index]} to ${max[index]}`);
}

test('each scan is paired with the nearest of the other run, and only where both have one', () => {
  const current = scans(10, { 0: 20, 10: 21, 20: 22, 30: 23, 40: 24, 50: 25 });
  const earlier = scans(10, { 12: 1, 22: 5, 42: 30 });
  expect(listed(current, earlier, 1)).toEqual(['10: 20 to 20', '20: 17 to 17', '| 40: -6 to -6']);
});

test('the slower run sets the times, and the sign stays this run less the earlier', () => {
  const fast = scans(10, { 0: 1, 10: 2, 20: 3, 30: 4, 40: 5 });
  const slow = scans(40, { 0: 10, 40: 20 });
  expect(listed(fast, slow, 1)).toEqual(['0: -9 to -9', '40: -15 to -15']);
  expect(listed(slow, fast, 1)).toEqual(['0: 9 to 9', '40: 15 to 15']);
});

test('a column keeps a spike in either run, and one that both have cancels', () => {
  const current = scans(10, { 0: 5, 10: 90, 20: 5, 30: 5, 40: 70, 50: 5 });
  const earlier = scans(10, { 0: 5, 10: 5, 20: 45, 30: 5, 40: 70, 50: 5 });
  expect(listed(current, earlier, 30)).toEqual(['10: -40 to 85', '40: 0 to 0']);
});

test('a run with no readings in view gives no difference', () => {
  expect(listed(scans(10, { 0: 5 }), scans(10, {}), 1)).toEqual([]);
});

test('summaries are told from scans, and keep their spike', () => {
  const flat = scans(10, { 0: 5, 10: 5 });
  const spiked = { ...flat, trace: { ...flat.trace, max: new Float64Array([5, 200]) } };
  expect([isSummary(flat.trace), isSummary(spiked.trace)]).toEqual([false, true]);
  expect(listed(flat, spiked, 1)).toEqual(['0: 0 to 0', '10: -195 to 0']);
});
