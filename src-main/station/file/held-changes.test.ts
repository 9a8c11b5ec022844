import { expect, test } from 'vitest';
import { batchOf } from '../../testing/recordings';
import { HeldChanges } from './held-changes';

const timesOf = (held: HeldChanges, storedUntil: number | null = null) =>
  held.changes(() => storedUntil).batches.flatMap((batch) => [...batch.times]);

test('a day of a full unit at its fastest fits many times over', () => {
  const held = new HeldChanges();
  const scan = Array.from({ length: 9 }, () => [20]);
  for (let time = 0; time < 86_400_000; time += 900) held.add({ batches: [batchOf('unit', [time], ...scan)] });
  expect(timesOf(held)).toHaveLength(96_000);
  expect(held.fullness).toBeLessThan(0.1);
});

test('past its capacity the oldest scans stay, and the rest become one gap', () => {
  const held = new HeldChanges(6);
  for (const time of [1, 2, 3, 4, 5]) held.add({ batches: [batchOf('unit', [time], [20])] });
  expect(timesOf(held)).toEqual([1, 2, 3]);
  expect(held.changes(() => null).events).toMatchObject([
    { kind: 'gap', time: 4, end: 5, data: { cause: 'not-saved' } },
  ]);
  expect(timesOf(held, 2)).toEqual([3]);
});
