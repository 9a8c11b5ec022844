import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Cover, type Bar } from './bars';

const SIZE = { width: 4, height: 70 };
const anyBar = fc
  .tuple(fc.integer({ min: -2, max: 5 }), fc.nat(4), fc.integer({ min: -5, max: 75 }), fc.nat(80))
  .map(([left, width, top, height]): Bar => ({ left, right: left + width, top, bottom: top + height }));

test('just those bars are kept of which a pixel shows', () => {
  fc.assert(
    fc.property(fc.array(anyBar, { maxLength: 30, size: 'max' }), (all) => {
      const cover = new Cover(SIZE);
      const shown = all.filter((bar) => cover.add(bar));
      const frontmost = new Set<Bar | undefined>();
      for (let x = 0; x < SIZE.width; x++)
        for (let y = 0; y < SIZE.height; y++)
          frontmost.add(all.find(({ left, right, top, bottom }) => left <= x && x < right && top <= y && y < bottom));
      expect(shown).toEqual(all.filter((bar) => frontmost.has(bar)));
    }),
  );
});

test('a bar is left out where others hide it between them, and kept for one pixel that shows', () => {
  const cover = new Cover(SIZE);
  const add = (top: number, bottom: number): boolean => cover.add({ left: 1, right: 4, top, bottom });
  expect([add(10, 20), add(20, 30), add(15, 25), add(9, 25)]).toEqual([true, true, false, true]);
});
