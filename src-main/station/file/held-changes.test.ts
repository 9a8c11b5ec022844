import { expect, test } from 'vitest';
import { batchOf, streamOf } from '../../testing/recordings';
import { HeldChanges } from './held-changes';

const UNIT = [streamOf('unit', ['A'])];
const timesOf = (held: HeldChanges) => held.batches(UNIT, UNIT).flatMap((batch) => [...batch.times]);

test('a day of a full unit at its fastest fits many times over', () => {
  const held = new HeldChanges();
  const scan = Array.from({ length: 9 }, () => [20]);
  for (let time = 0; time < 86_400_000; time += 900)
    held.add({ batches: [batchOf('unit', [time], ...scan)], state: {} }, 0);
  expect(timesOf(held)).toHaveLength(96_000);
  // No commit is so large that handing it over would hold up polling.
  expect(held.next()!.batches!.flatMap(({ times }) => [...times])).toHaveLength(10_000);
  expect(held.fullness).toBeLessThan(0.1);
});

test('past its capacity the oldest scans stay, and the rest become one gap', () => {
  const held = new HeldChanges(6);
  for (const time of [1, 2, 3, 4, 5]) held.add({ batches: [batchOf('unit', [time], [20])] }, 0);
  expect(timesOf(held)).toEqual([1, 2, 3]);
  expect(held.next()!.events).toMatchObject([{ kind: 'gap', time: 4, end: 5, data: { cause: 'not-saved' } }]);
});
