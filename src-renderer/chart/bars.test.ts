import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Cover, type Bar } from './bars';

const WIDTH = 6;
const place = fc.integer({ min: -3, max: 8 });
const length = fc.nat(6);
const anyBar = fc
  .tuple(place, length, place, length)
  .map(([left, width, top, height]): Bar => ({ left, right: left + width, top, bottom: top + height }));

test('leaving out hidden bars changes no pixel', () => {
  fc.assert(
    fc.property(fc.array(anyBar, { maxLength: 30, size: 'max' }), (all) => {
      const cover = new Cover(WIDTH);
      const shown = all.filter((bar) => cover.add(bar));
      for (let x = 0; x < WIDTH; x++)
        for (let y = -3; y < 14; y++) {
          const fills = ({ left, right, top, bottom }: Bar): boolean =>
            left <= x && x < right && top <= y && y < bottom;
          expect(shown.find(fills)).toBe(all.find(fills));
        }
    }),
  );
});

test('a bar is left out where others hide it between them, and kept for one pixel that shows', () => {
  const cover = new Cover(WIDTH);
  const add = (top: number, bottom: number): boolean => cover.add({ left: 1, right: 4, top, bottom });
  expect([add(10, 20), add(20, 30), add(15, 25), add(9, 25)]).toEqual([true, true, false, true]);
});
