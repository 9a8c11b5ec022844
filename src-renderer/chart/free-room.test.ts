import { expect, test } from 'vitest';
import { FreeRoom } from './free-room';

const PLOT = { width: 400, height: 100 };
const LABEL = { width: 100, height: 12 };

test('a label goes past a line that slants through its place', () => {
  const room = new FreeRoom(PLOT);
  // At heights 40 to 52, this line is from 80 to 104 across.
  room.takeLine(0, 0, 200, 100);
  const { left } = room.claim(LABEL, [40])!;
  expect(left).toBeGreaterThan(104);
  expect(left).toBeLessThan(135);
});

test('labels take the other side of the limit, then go side by side, and then have no place', () => {
  const room = new FreeRoom({ ...PLOT, width: 260 });
  room.take(0, 260, 20, 45);
  const [first, second, third] = [0, 1, 2].map(() => room.claim(LABEL, [30, 60]));
  expect([first!.top, second!.top, third]).toEqual([60, 60, null]);
  expect(second!.left).toBeGreaterThan(first!.left + 100);
});

test('no label hangs over the edge of the plot', () => {
  expect(new FreeRoom(PLOT).claim(LABEL, [-4, 92])).toBeNull();
});
