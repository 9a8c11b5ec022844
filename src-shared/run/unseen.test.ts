import { expect, test } from 'vitest';
import { MINUTE } from '../time/duration';
import { describeUnseen, nothingUnseen, withGap } from './unseen';

const gaps = (...spans: [number, number][]) =>
  spans.reduce((all, [from, to]) => withGap(all, { from: from * MINUTE, to: to * MINUTE }), nothingUnseen('run.tc08'));

test('units that are away together make one gap, and so do its start and its end', () => {
  expect(describeUnseen([{ ...gaps([10, 10], [10, 37], [11, 38]), alarms: 2 }])).toBe('1 gap, 28 min · 2 alarms');
  expect(describeUnseen([gaps([0, 1]), gaps([5, 7])])).toBe('2 gaps, 3 min');
  expect(describeUnseen([])).toBe('');
});

test('any number of gaps is counted in bounded room', () => {
  const many = gaps(...Array.from({ length: 1200 }, (_, index): [number, number] => [2 * index, 2 * index + 1]));
  expect(many.gaps.length).toBeLessThanOrEqual(100);
  expect(describeUnseen([many])).toBe('1,200 gaps, 20 h');
});
